// The ways in which writers lay out a tar.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { checkArchive, fixArchive } from "modebits/rules";
import {
  assertOnlyModesDiffer,
  checkBytes,
  linesOf,
  paxEntry,
  RULES,
  tarEntry,
  tarOf,
  testWithArchivers,
} from "../support/archives.ts";
import { briefly } from "../support/results.ts";

const SCRIPT = "#!/bin/sh\n";
const closed = (name, more = {}) => tarEntry(name, { mode: 0o600, ...more });

testWithArchivers("each form of sparse file has its own name and content", async (at, sh) => {
  // Thirty ranges take more than one block of the old GNU map. A file whose data starts after a hole is no script.
  sh(`long=${"long-".repeat(30)}; script $long; text last
      for i in {1..60}; do echo data | dd of=$long bs=8K seek=$i conv=notrunc status=none; done
      printf '#!/bin/sh' | dd of=late bs=8K seek=1 status=none; truncate -s 9G hole; chmod 600 *
      files="$long late hole last"; tar --format=gnu -cSf gnu.tar $files; bsdtar -cf bsd.tar $files
      for version in 0.0 0.1 1.0; do tar --format=pax --sparse-version=$version -cSf pax-$version.tar $files; done`);
  for (const name of ["gnu.tar", "bsd.tar", "pax-0.0.tar", "pax-0.1.tar", "pax-1.0.tar"]) {
    const before = readFileSync(at(name));
    assert.ok(before.length < 400_000, `${name} is sparse`);
    const expected = ["hole 600 644", "last 600 644", "late 600 644", `${"long-".repeat(30)} 600 755`];
    assert.deepEqual(linesOf(await fixArchive(at(name), RULES)), expected, name);
    assertOnlyModesDiffer(before, readFileSync(at(name)));
    assert.equal(sh(`tar -tvf ${name} | cut -c 2-10`), `rwxr-xr-x\n${"rw-r--r--\n".repeat(3)}`);
  }
});

testWithArchivers("a label is no entry, and an incremental backup's directory is one", async (at, sh) => {
  sh("text dir/a; chmod 700 dir; tar -V label -g snapshot -cf a.tar dir");
  const result = await checkArchive(at("a.tar"), RULES);
  assert.deepEqual([result.checked, linesOf(result)], [2, ["dir 700 755"]]);
});

testWithArchivers("a mode is rewritten in the form that its field has", async (at, sh) => {
  const forms = {
    "0000600\0": "0004755\0",
    "000600 \0": "004755 \0",
    "   600 \0": "004755 \0",
    "0100600\0": "0104755\0",
    "00000600": "00004755",
    "600\0\0\0\0\0": "0004755\0",
    "\0\0\0\0\0\0\0\0": "0004755\0",
    "\x80\0\0\0\0\0\x01\x80": "0004755\0",
  };
  for (const [before, after] of Object.entries(forms)) {
    writeFileSync(at("a.tar"), tarOf(tarEntry("a", { fields: { 100: before } })));
    await fixArchive(at("a.tar"), { rules: [{ mode: "4755" }] });
    assert.equal(readFileSync(at("a.tar")).toString("latin1", 100, 108), after);
    assert.match(sh("tar -tvf a.tar; bsdtar -tvf a.tar"), /^-rwsr-xr-x .*\n-rwsr-xr-x /);
  }
});

testWithArchivers("old and odd headers are read as GNU tar reads them", async (at, sh) => {
  const signed = closed("caf\xc3\xa9");
  signed.write((Number.parseInt(signed.toString("latin1", 148, 154), 8) - 512).toString(8).padStart(6, "0"), 148);
  const entries = [
    closed("PK\x03\x04"),
    signed,
    closed("old-directory/", { type: "\0" }),
    closed("sized-directory", { type: "5", fields: { 124: "00000010000" } }),
    closed("binary-size", { data: SCRIPT, fields: { 124: `\x80${"\0".repeat(10)}\n` } }),
    closed("contiguous", { type: "7", data: SCRIPT }),
    closed("device", { type: "3" }),
    closed("name", { fields: { 345: "prefix" } }),
    paxEntry({ comment: "from git" }, "g"),
    paxEntry({ path: "from=pax\n", size: SCRIPT.length, "VENDOR.key": "\0\xff" }),
    closed("short", { data: SCRIPT, fields: { 124: "00000000000" } }),
  ];
  writeFileSync(at("a.tar"), tarOf(...entries));
  assert.deepEqual(linesOf(await fixArchive(at("a.tar"), RULES)), [
    "PK\x03\x04 600 644",
    "binary-size 600 755",
    "café 600 644",
    "contiguous 600 755",
    "device 600 644",
    "from=pax\n 600 755",
    "old-directory 600 755",
    "prefix/name 600 644",
    "sized-directory 600 755",
  ]);
  assert.equal(sh("tar -tvf a.tar | grep -c '^.rw.r-.r'"), "9\n");
});

testWithArchivers("a header that lies across two reads is fixed", async (at) => {
  const before = tarOf(...Array.from({ length: 600 }, (_, index) => closed(`file${index}`, { data: `${index}` })));
  // Each gzip member ends a chunk, here in the middle of a mode. Zeros after the last one are padding.
  const members = [before.subarray(0, 104), before.subarray(104, 300_000), before.subarray(300_000)];
  writeFileSync(at("a.tgz"), Buffer.concat([...members.map((bytes) => gzipSync(bytes)), Buffer.alloc(1000)]));
  assert.equal((await fixArchive(at("a.tgz"), RULES)).differences.length, 600);
  assert.deepEqual(briefly(await checkArchive(at("a.tgz"), RULES)), { checked: 600, differences: [], unused: [] });
});

testWithArchivers("an empty tar is clean, and bytes after the end marker stay", async (at) => {
  assert.deepEqual(briefly(await checkBytes(at("a.tar"), tarOf())), { checked: 0, differences: [], unused: [] });
  const before = Buffer.concat([tarOf(closed("a")), Buffer.from("a signature ".repeat(100))]);
  writeFileSync(at("a.tar"), before);
  assert.deepEqual(linesOf(await fixArchive(at("a.tar"), RULES)), ["a 600 644"]);
  assertOnlyModesDiffer(before, readFileSync(at("a.tar")));
});
