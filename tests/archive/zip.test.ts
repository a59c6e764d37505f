// The ways in which writers lay out a zip.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { checkArchive, fixArchive } from "modebits/rules";
import { checkBytes, dropUnixModes, linesOf, RULES, recordsOf, testWithArchivers } from "../support/archives.ts";
import { execute } from "../support/files.ts";

const BY_PATH = { rules: [{ mode: "a+rX" }] };

/** A zip from Windows, with one script. `name` is Latin-1, and must be as long as `xxxxx`. */
function fromWindows(at, sh, name, flags = 0) {
  sh("script xxxxx; rm -f a.zip; zip -qX a.zip xxxxx");
  const zip = dropUnixModes(readFileSync(at("a.zip")));
  const [record] = recordsOf(zip);
  for (const start of [30, record + 46]) zip.write(name, start, "latin1");
  for (const start of [6, record + 8]) zip.writeUInt16LE(flags, start);
  writeFileSync(at("a.zip"), zip);
  return zip;
}

testWithArchivers(
  "an entry with no Unix mode counts as 644 or 755, and gets one only if it differs",
  async (at, sh) => {
    sh("script bin/run; text notes; chmod 700 bin bin/run notes; zip -qr a.zip bin notes");
    writeFileSync(at("a.zip"), dropUnixModes(readFileSync(at("a.zip"))));
    assert.deepEqual(linesOf(await fixArchive(at("a.zip"), RULES)), ["bin/run 644 755"]);
    assert.equal(sh("zipinfo a.zip | grep -o ' [a-z][a-z][a-z] .*[0-9] [a-z/]*$' | cut -c 2-4"), "fat\nunx\nfat\n");
    assert.equal(sh("mkdir out; unzip -q a.zip -d out; stat -c '%a %F' out/bin/run"), "755 regular file\n");
  },
);

testWithArchivers("the mode is the one that unzip applies, whichever system the entry names", async (at, sh) => {
  const cases = [
    ...[0, 0o600].map((mode) => [3, mode]),
    ...[0o100600, 0o100666, 0o100755].map((mode) => [0, mode]),
    ...Array.from({ length: 30 }, (_, index) => [index + 2, 0o100611]),
    ...[12, 18].map((system) => [system, 0o120611]),
  ];
  sh("text a; zip -q a.zip a");
  const zip = readFileSync(at("a.zip"));
  const [record] = recordsOf(zip);
  for (const [system, mode] of cases) {
    zip[record + 5] = system;
    zip.writeUInt16LE(mode, record + 40);
    writeFileSync(at("a.zip"), zip);
    const unzipped = () => sh("rm -f a; unzip -q a.zip; stat -c %a a").trim();
    const before = unzipped();
    assert.deepEqual(linesOf(await fixArchive(at("a.zip"), { rules: [{ mode: "750" }] })), [`a ${before} 750`]);
    assert.equal(unzipped(), "750");
  }
});

testWithArchivers("a mode is not given where that would change the entry's name", async (at, sh) => {
  const cases = [
    ["b\\run", "b/run", /backslashes in its name/],
    ["caf\x82s", "cafés", /not marked as UTF-8/],
  ];
  for (const [stored, path, message] of cases) {
    const zip = fromWindows(at, sh, stored);
    const config = { rules: [{ match: `/${path}`, mode: "a+x" }] };
    assert.deepEqual(linesOf(await checkArchive(at("a.zip"), config)), [`${path} 644 755`]);
    for (const dryRun of [true, false]) {
      await assert.rejects(fixArchive(at("a.zip"), config, { dryRun }), { code: "EINVAL", message, differences: [] });
    }
    assert.deepEqual([(await fixArchive(at("a.zip"), BY_PATH)).checked, readFileSync(at("a.zip"))], [1, zip]);
  }
  fromWindows(at, sh, "caf\xc3\xa9", 0x800);
  assert.deepEqual(linesOf(await fixArchive(at("a.zip"), RULES)), ["café 644 755"]);
  assert.equal(sh("unzip -q a.zip; stat -c %a caf*"), "755\n");
});

testWithArchivers("a name from Unix keeps its bytes and its backslashes", async (at, sh) => {
  sh("text $'caf\\351' 'a\\b'; chmod 600 *; zip -q a.zip *");
  assert.deepEqual(linesOf(await checkArchive(at("a.zip"), RULES)), ["a\\b 600 644", "caf\udce9 600 644"]);
});

testWithArchivers("an entry that cannot be read is refused only if a rule needs its content", async (at, sh) => {
  const cases = { "-P secret": /but it is encrypted$/, "-Z bzip2": /but it is compressed with bzip2, which is not/ };
  for (const [options, message] of Object.entries(cases)) {
    sh(`seq 1000 >a; chmod 600 a; rm -f a.zip; zip -q ${options} a.zip a`);
    await assert.rejects(fixArchive(at("a.zip"), RULES), { code: "INVALID_ARCHIVE", message });
    assert.equal((await checkArchive(at("a.zip"), { ...RULES, exclude: "a" })).checked, 0);
    assert.deepEqual(linesOf(await fixArchive(at("a.zip"), BY_PATH)), ["a 600 644"]);
    assert.equal(sh("rm a; unzip -q -P secret a.zip; stat -c '%a %s' a"), "644 3893\n");
  }
});

testWithArchivers("a comment, a script in front, data from a pipe and an empty zip are all read", async (at, sh) => {
  sh(`text a; chmod 600 a; echo 'a comment' | zip -qz a.zip a; script start; cat start a.zip >run.zip; zip -qA run.zip
      echo '#!/bin/sh' | zip -q - - | cat >piped.zip`);
  for (const name of ["a.zip", "run.zip"]) {
    assert.deepEqual(linesOf(await fixArchive(at(name), RULES)), ["a 600 644"]);
    assert.match(sh(`unzip -t ${name}; zipinfo ${name}`), /a comment.*No errors.*-rw-r--r--/s);
  }
  assert.deepEqual(linesOf(await checkArchive(at("piped.zip"), RULES)), ["- 600 755"]);
  const empty = Buffer.from(`PK\x05\x06${"\0".repeat(18)}`);
  assert.equal((await checkBytes(at("a.zip"), empty)).checked, 0);
});

testWithArchivers("a directory that takes several reads is fixed all through", async (at, sh) => {
  sh(`mkdir d; touch d/${"n".repeat(200)}{1..2500}; chmod 600 d/*; zip -qrD a.zip d`);
  assert.equal((await fixArchive(at("a.zip"), RULES)).differences.length, 2500);
  assert.equal(sh("zipinfo a.zip | grep -c '^-rw-r--r--'"), "2500\n");
});

const WRITE_WHEEL = `import zipfile
with zipfile.ZipFile("p-1-py3-none-any.whl", "w") as wheel:
    wheel.writestr("p/bin/helper", "#!/bin/sh\\n")
    typeless = zipfile.ZipInfo("p/bin/other")
    typeless.external_attr = 0o755 << 16
    wheel.writestr(typeless, "#!/bin/sh\\n")
    wheel.writestr("p-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: p\\nVersion: 1\\n")
    wheel.writestr("p-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
    wheel.writestr("p-1.dist-info/RECORD", "")`;

testWithArchivers(
  "pip and unzip give execute to the helpers of a fixed wheel whose modes had no type",
  async (at, sh) => {
    writeFileSync(at("make.py"), WRITE_WHEEL);
    const install =
      "/usr/bin/python3 -m pip install -q --no-index --no-compile --no-cache-dir --disable-pip-version-check -t out *.whl 2>/dev/null";
    const executables = (unpack) => sh(`rm -rf out; ${unpack}; find out -type f -perm -u+x | sort`);
    assert.equal(executables(`/usr/bin/python3 make.py; ${install}`), "");
    assert.deepEqual(linesOf(await fixArchive(at("p-1-py3-none-any.whl"))), [
      "p/bin/helper 600 700",
      "p/bin/other 644 755",
    ]);
    for (const unpack of [install, "unzip -q *.whl -d out"])
      assert.equal(executables(unpack), "out/p/bin/helper\nout/p/bin/other\n");
  },
  execute("/usr/bin/python3", ["-m", "pip", "--version"]).status === 0 ? undefined : "Debian's pip",
);
