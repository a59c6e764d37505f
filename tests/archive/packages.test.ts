// Debian and conda packages, and archives inside archives.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { checkArchive, fixArchive } from "modebits/rules";
import { tarEntry, tarOf, testWithArchivers, withoutCompressors } from "../support/archives.ts";
import { findProgram } from "../support/files.ts";

const findings = ({ differences, problems }) =>
  [...differences, ...problems].map(({ check, path }) => `${check} ${path}`);

const DEBIAN = `mkdir -p root/DEBIAN root/usr/share/app root/var/open; script root/usr/bin/run root/usr/bin/su; text root/etc/private
  printf 'Package: app\\nVersion: 1\\nArchitecture: all\\nMaintainer: none\\nDescription: none\\n' >root/DEBIAN/control
  chmod 6755 root/usr/bin/su; chmod 600 root/etc/private; chmod g+s root/usr/share/app; chmod 777 root/var/open
  build() { dpkg-deb --root-owner-group -Z$1 --build root $2 >/dev/null; }`;

function testWithDpkg(name, body) {
  testWithArchivers(name, body, withoutCompressors ?? (findProgram("dpkg-deb") ? undefined : "dpkg-deb"));
}

testWithDpkg("a Debian package's files are judged as a system's, in each compression", async (at, sh) => {
  for (const compression of ["xz", "zstd", "gzip", "none"]) {
    sh(`${DEBIAN}; build ${compression} app.deb; echo signed >_gpgorigin; ar -q app.deb _gpgorigin`);
    for (const archive of [at("app.deb"), new Blob([readFileSync(at("app.deb"))]).stream()]) {
      const result = await checkArchive(archive);
      assert.deepEqual(
        [result.kind, findings(result)],
        ["deb", ["not-executable usr/bin/run", "set-id usr/share/app", "world-writable var/open"]],
      );
    }
  }
  const before = readFileSync(at("app.deb"));
  await assert.rejects(fixArchive(at("app.deb")), { code: "UNSUPPORTED", message: /a Debian package.*mend its build/ });
  assert.deepEqual(readFileSync(at("app.deb")), before);

  // The same bit is no finding with another group, or outside a Debian package.
  sh(
    "tar -cf root.tar -C root .; rm -r root/usr/bin root/var; mkdir out; tar -cf out/data.tar --group=50 -C root ./usr; ar -r app.deb out/data.tar",
  );
  assert.ok(!findings(await checkArchive(at("root.tar"))).includes("set-id usr/share/app"));
  assert.deepEqual(findings(await checkArchive(at("app.deb"))), []);
});

testWithDpkg("a Debian package that is cut, damaged or joined to another is refused", async (at, sh) => {
  sh(`${DEBIAN}; build gzip app.deb`);
  const whole = readFileSync(at("app.deb"));
  const flipped = (place) => Buffer.from(whole).fill(whole[place] ^ 1, place, place + 1);
  const [control, data] = [whole.indexOf("control.tar"), whole.indexOf("data.tar")];
  const joined = [Buffer.concat([whole, whole]), Buffer.concat([whole, whole.subarray(data)])];
  for (const bytes of [flipped(control + 100), flipped(data + 100), flipped(data + 58), ...joined]) {
    await assert.rejects(checkArchive(bytes), { code: "INVALID_ARCHIVE", message: /it is damaged/ });
  }
  for (let size = whole.length - 2; size > 21; size -= size > data + 70 || size < data - 5 ? 7 : 1) {
    truncateSync(at("app.deb"), size);
    await assert.rejects(checkArchive(at("app.deb")), { code: "INVALID_ARCHIVE", message: /cut short/ }, `${size}`);
  }
});

const CONDA = `script bin/run info/recipe/build.sh; text etc/private info/index.json; chmod 600 etc/private
  echo '{"conda_pkg_format_version":2}' >metadata.json
  tar --zstd -cf pkg-app-1-0.tar.zst bin etc; tar --zstd -cf info-app-1-0.tar.zst info; tar -cjf app.tar.bz2 bin etc info`;

testWithArchivers(
  "a conda package is judged as a package, though it has etc and bin",
  async (at, sh) => {
    sh(`${CONDA}; zip -q0 app.conda metadata.json *.zst; zip -q0 half.conda metadata.json info-*.zst`);
    for (const [name, kind] of Object.entries({ "app.conda": "conda", "app.tar.bz2": undefined })) {
      const result = await checkArchive(at(name));
      assert.deepEqual(
        [result.kind, result.checked, result.warnings, findings(result)],
        [kind, 8, [], ["not-executable bin/run", "unreadable etc/private"]],
      );
    }
    await assert.rejects(fixArchive(at("app.conda")), { code: "UNSUPPORTED", message: /a conda package/ });
    await assert.rejects(checkArchive(at("half.conda")), /damaged: it has no pkg-/);
    sh(
      "cp pkg-app-1-0.tar.zst pkg-b.tar.zst; zip -q0 two.conda *.zst; truncate -s -5 pkg-app-*; zip -q0 cut.conda *-app-*",
    );
    await assert.rejects(checkArchive(at("two.conda")), /more than one pkg-/);
    await assert.rejects(checkArchive(at("cut.conda")), /cut short/);
  },
  withoutCompressors,
);

const INNER = tarOf(tarEntry("open", { mode: 0o666 }));

testWithArchivers("the archives inside another get one warning, by their names or their content", async (at, sh) => {
  const archives = { "a.tgz": gzipSync(INNER), "b.whl": "x", "c.rpm": "x", "d.bin": INNER, payload: gzipSync(INNER) };
  const others = { "e.jar": "PK\x03\x04", "f.docx": "PK\x03\x04", "g.1.gz": gzipSync("a manual page"), "h.zip": "" };
  for (const [name, bytes] of Object.entries({ ...archives, ...others }))
    writeFileSync(at(name), bytes, { mode: 0o644 });
  sh("names=$(ls); tar -cf outer.tar $names; zip -q outer.zip $names");
  for (const outer of ["outer.tar", "outer.zip"]) {
    const warningsOf = async (exclude) => (await checkArchive(at(outer), { checks: true, exclude })).warnings;
    const message = "a.tgz and 4 more are archives too, and the modes inside them were not checked";
    assert.deepEqual(await warningsOf([]), [{ kind: "archive", path: "a.tgz", message }]);
    assert.match((await warningsOf(["*.*"]))[0].message, /^payload is an archive too/);
    assert.deepEqual(await warningsOf(Object.keys(archives)), []);
  }
});

test("a tar inside is seen even if its start comes in several pieces", async () => {
  const outer = tarOf(tarEntry("inner.bin", { data: INNER }));
  async function* inPieces() {
    for (let at = 0; at < outer.length; at += 100) yield outer.subarray(at, at + 100);
  }
  assert.equal((await checkArchive(inPieces())).warnings[0].path, "inner.bin");
});
