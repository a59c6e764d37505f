// A fixed archive keeps every byte that is no mode, and stays as valid as it was. Otherwise the fix is refused.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { checkArchive, fixArchive } from "modebits/rules";
import {
  assertOnlyModesDiffer,
  linesOf,
  paxEntry,
  RULES,
  tarEntry,
  tarOf,
  testWithArchivers,
} from "../support/archives.ts";

const entry = tarEntry("a", { mode: 0o600, data: "text" });
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));

/** A check lists the one difference, and a fix fails and writes nothing, unless it has nothing to change. */
async function assertUnfixable(at, name, message) {
  const [bytes, names] = [readFileSync(at(name)), readdirSync(at())];
  assert.equal((await checkArchive(at(name), RULES)).differences.length, 1);
  for (const options of [{}, { dryRun: true }, { output: at("copy") }])
    await assert.rejects(fixArchive(at(name), RULES, options), { code: "ECANCELED", message });
  await assert.rejects(fixArchive(new Blob([bytes]), RULES, { output: at("copy") }), { code: "ECANCELED", message });
  assert.deepEqual([readFileSync(at(name)).equals(bytes), readdirSync(at())], [true, names]);
  await fixArchive(at(name), { rules: [{ mode: "u+r" }] }, { output: at("same") });
  assert.ok(readFileSync(at("same")).equals(bytes));
}

testWithArchivers("the odd archives that tar and unzip read are read, and a fix keeps their bytes", async (at, sh) => {
  sh("text a; chmod 600 a; zip -q a.zip a");
  const cases = [
    ["tar", join(entry, Buffer.alloc(512), "stray".repeat(300))],
    ["tar", join(tarOf(entry), "stray", Buffer.alloc(2043))],
    ["tar", tarOf(paxEntry({ size: "4".padStart(30, "0") }), entry)],
    ["zip", join(readFileSync(at("a.zip")), "stray")],
  ];
  for (const [format, bytes] of cases) {
    writeFileSync(at("odd"), bytes);
    assert.deepEqual(linesOf(await fixArchive(at("odd"), RULES)), ["a 600 644"]);
    assertOnlyModesDiffer(bytes, readFileSync(at("odd")));
    assert.equal(sh(`rm a; ${format === "tar" ? "tar -xpf odd" : "unzip -q odd"} 2>/dev/null; stat -c %a a`), "644\n");
  }
});

testWithArchivers("zeros after a gzip stream are kept, and any other bytes stop a fix", async (at) => {
  // The larger ones take several reads.
  for (const size of [1, 600_000]) {
    const compressed = gzipSync(
      tarOf(tarEntry("a", { mode: 0o600, data: `-${randomBytes(size).toString("latin1")}` })),
    );
    writeFileSync(at("a.tgz"), join(compressed, Buffer.alloc(size)));
    await fixArchive(at("a.tgz"), RULES);
    const fixed = readFileSync(at("a.tgz"));
    assertOnlyModesDiffer(gunzipSync(compressed), gunzipSync(fixed.subarray(0, -size)));
    assert.ok(fixed.subarray(-size).equals(Buffer.alloc(size)));

    writeFileSync(at("a.tgz"), join(compressed, Buffer.alloc(size), "signed"));
    await assertUnfixable(at, "a.tgz", new RegExp(`: ${size + 6} bytes follow its compressed data`));
  }
});

testWithArchivers("a zip whose signature covers its modes is not fixed", async (at, sh) => {
  sh("text a .signature.p7s; chmod 600 a; zip -q a.zip a; zip -q nuget.zip a .signature.p7s");
  await assertUnfixable(at, "nuget.zip", /the signature .signature.p7s/);
  const zip = readFileSync(at("a.zip"));
  const [body, end] = [zip.subarray(0, -22), zip.subarray(-22)];
  const cases = [
    join(body, "PK\x05\x05\x02\0ab", end),
    join(zip, "-----BEGIN PGP SIGNATURE-----"),
    join(zip.subarray(0, -2), "\x0d\0\x30\x82\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02"),
  ];
  for (const bytes of cases) {
    writeFileSync(at("signed.zip"), bytes);
    await assertUnfixable(at, "signed.zip", /a signature at its end, which a fix would break; fix the archive before/);
  }
});

testWithArchivers("an output whose name says another format is refused", async (at, sh) => {
  sh("text a; chmod 600 a; tar -cf a.tar a; gzip -k a.tar; zip -q a.zip a; mkdir out");
  const outputs = {
    "a.tar": ["x.tar"],
    "a.tar.gz": ["x.tgz", "x.tar.gz"],
    "a.zip": ["x.ZIP", "x.whl"],
    none: ["x.tar.xz"],
  };
  for (const input of ["a.tar", "a.tar.gz", "a.zip"]) {
    for (const output of [...Object.values(outputs).flat(), "x.fixed"]) {
      const fix = fixArchive(at(input), RULES, { output: at(`out/${output}`) });
      if (output === "x.fixed" || outputs[input].includes(output)) await fix;
      else await assert.rejects(fix, { code: "INVALID_OPTION", message: /a fix keeps the format/ });
    }
    assert.deepEqual(readdirSync(at("out")).sort(), [...outputs[input], "x.fixed"].sort());
    sh("rm out/*");
  }
});
