// Archives that are cut, damaged, too large or of another format. None may pass as clean, and none is changed.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { checkArchive, fixArchive } from "modebits/rules";
import { EntryList } from "../../lib/audit/targets/archive/entries.ts";
import { Tally } from "../../lib/audit/targets/archive/limits.ts";
import {
  checkBytes,
  linesOf,
  paxEntry,
  RULES,
  recordsOf,
  tarEntry,
  tarOf,
  testWithArchivers,
} from "../support/archives.ts";
import { execute, findProgram, openBelow } from "../support/files.ts";
import { sample } from "../support/property.ts";
import { briefly } from "../support/results.ts";

const RUNS = Number(process.env.RUNS ?? 300);

async function assertRefused(at, bytes, message, code = "INVALID_ARCHIVE") {
  await assert.rejects(checkBytes(at("refused"), bytes), { name: "ModebitsError", code, message });
  const names = readdirSync(at());
  await assert.rejects(fixArchive(at("refused"), RULES), { name: "ModebitsError", code, message });
  assert.ok(readFileSync(at("refused")).equals(bytes));
  assert.deepEqual([readdirSync(at()), openBelow(at())], [names, []]);
}

/** The error, if it is one of ours. Anything else is a bug. */
function ownError(error) {
  if (error.name === "ModebitsError" || error instanceof AggregateError) return error;
  throw error;
}

testWithArchivers("an archive that is cut at any byte is refused, unless only its padding is lost", async (at, sh) => {
  sh(`long=${"n".repeat(101)}; seq 99 >$long; chmod 600 $long; tar -b1 -cf a.tar $long; gzip -k a.tar
      text b; echo note | zip -qz a.zip $long b; zip -q -fz zip64.zip b`);
  for (const name of ["a.tar", "a.tar.gz", "a.zip", "zip64.zip"]) {
    const { length } = readFileSync(at(name));
    const whole = await checkArchive(at(name), RULES);
    for (let size = length - 1; size >= 0; size--) {
      truncateSync(at(name), size);
      const outcome = await checkArchive(at(name), RULES).catch(ownError);
      if (name === "a.tar" && size >= length - 512) assert.deepEqual(outcome, whole);
      else
        assert.match(
          `${outcome.code} ${outcome.message}`,
          /^INVALID_ARCHIVE .*: it is (cut short|empty)/,
          `${name} ${size}`,
        );
    }
  }
});

testWithArchivers(
  "another format is refused by name",
  async (at, sh) => {
    sh("seq 999 >text; tar -cf a.tar text; zip -q a.zip text");
    const cases = {
      "xz --format=lzma <a.tar": /compressed with LZMA; only .* are supported/,
      "bsdtar --lz4 -cf - text": /LZ4/,
      "bsdtar --lzip -cf - text": /lzip/,
      "bsdtar -cZf - text": /compress \(\.Z\)/,
      "bsdtar --format=7zip -cf - text": /a 7z archive/,
      "bsdtar --format=cpio -cf - text": /cpio/,
      "bsdtar --format=ar -cf - text": /an ar archive/,
      "bsdtar --format=xar -cf - text": /xar/,
      "bsdtar --format=iso9660 -cf - text": /damaged|not an archive/,
      "cat text": /it is not an archive/,
      "gzip <text": /what it holds is not a tar/,
      "echo short | gzip": /what it holds is not a tar|cut short/,
      ":": /it is empty/,
    };
    for (const [command, message] of Object.entries(cases)) {
      sh(`${command} >other`);
      await assertRefused(at, readFileSync(at("other")), message);
    }
  },
  findProgram("xz") ? undefined : "xz",
);

testWithArchivers("a damaged tar is refused, with the cause", async (at) => {
  const [first, second] = [tarEntry("a", { mode: 0o600 }), tarEntry("b", { data: "x".repeat(2000) })];
  const flipped = (bytes, place) =>
    Buffer.from(bytes).fill(
      bytes.at(place) ^ 1,
      (place + bytes.length) % bytes.length,
      ((place + bytes.length) % bytes.length) + 1,
    );
  const sparse = (fields, data = "") => tarOf(paxEntry({ "GNU.sparse.size": 9, ...fields }), tarEntry("a", { data }));
  const cases = [
    [flipped(tarOf(first), 0), /the header at byte 0 /],
    [flipped(tarOf(first, second), 600), /the header at byte 512 /],
    [tarOf(tarEntry("a", { fields: { 100: "0000z44" } })), /the header at byte 0 /],
    [tarOf(tarEntry("a", { fields: { 124: "\xff".repeat(12) } })), /the header at byte 0 /],
    [tarOf(first, Buffer.from(second).fill(0, 0, 512), first), /more follows its end marker at byte 512/],
    [tarOf(first, Buffer.alloc(512), second), /more follows its end marker at byte 512/],
    [Buffer.concat([tarOf(first), second.subarray(0, 300)]), /more follows its end marker/],
    [Buffer.concat([tarOf(first), Buffer.from("stray"), tarOf(second)]), /as when two tars are joined/],
    [Buffer.concat([gzipSync(tarOf(first)), Buffer.alloc(9), gzipSync(tarOf(second))]), /as when two tars are joined/],
    [tarOf(paxEntry({ size: 2 ** 53 }), first), /not a number/],
    [Buffer.concat([tarOf(first), second]), /as when two tars are joined/],
    [tarOf(first, paxEntry({ path: "b" })), /no entry after it/],
    [tarOf(tarEntry("pax", { type: "x", data: "99 path=b\n" }), first), /a record that is not valid/],
    [tarOf(tarEntry("pax", { type: "x", data: "0 path=b\n" }), first), /a record that is not valid/],
    [tarOf(paxEntry({ size: -1 }), first), /not a number/],
    [sparse({ "GNU.sparse.map": "0,5" }, "abc"), /map is not valid/],
    [sparse({ "GNU.sparse.map": "4,1,0,2" }, "abc"), /map is not valid/],
    [sparse({ "GNU.sparse.major": 1 }, "1".repeat(2000)), /map is not valid/],
    [tarOf(tarEntry("a", { type: "M" })), /one volume/],
    [flipped(gzipSync(tarOf(first)), -6), /compressed data is not valid \(incorrect data check\)/],
    [gzipSync(first), /cut short: the tar stops before its end marker/],
  ];
  for (const [bytes, message] of cases) await assertRefused(at, bytes, message);
});

testWithArchivers("a damaged zip is refused, with the cause", async (at, sh) => {
  sh("seq 99 >small; seq 99999 >large; chmod 600 *; zip -qX a.zip small large; zip -qX0 stored.zip large");
  const edited = (name, edit) => {
    const zip = readFileSync(at(name));
    edit(zip, ...recordsOf(zip));
    return zip;
  };
  const cases = [
    ["a.zip", (zip) => zip[60]++, /the data of "small" does not match its checksum/],
    ["a.zip", (zip) => zip[90_000]++, /the data of "large" does not match/],
    ["stored.zip", (zip) => zip[400_000]++, /the data of "large" does not match/],
    ["a.zip", (zip, first) => zip[first + 46]++, /the two headers of "tmall" do not agree/],
    ["a.zip", (zip, first) => zip.fill(0, 22, 26).fill(0, first + 24, first + 28), /the data of "small"/],
    ["a.zip", (zip) => zip[zip.length - 12]--, /does not end after the 1 entries that it states/],
    ["a.zip", (zip) => zip[zip.length - 18]++, /not supported: multi-disk/],
    ["a.zip", (zip, _, second) => zip[second]++, /damaged, or a kind of zip that is not supported: invalid central/],
    ["a.zip", (zip, _, second) => zip.writeUInt32LE(second, second + 20), /its entries overlap/],
  ];
  for (const [name, edit, message] of cases) await assertRefused(at, edited(name, edit), message);
  const zip = readFileSync(at("a.zip"));
  for (const second of [zip, zip.subarray(0, 100)])
    await assertRefused(at, Buffer.concat([zip, second]), /damaged|cut short/);
});

testWithArchivers("an archive past a limit is refused, and one at the limit is not", async (at, sh) => {
  const named = (length) => tarOf(paxEntry({ path: "n".repeat(length) }), tarEntry("a"));
  assert.equal((await checkBytes(at("a.tar"), named(4096))).checked, 1);
  await assertRefused(at, named(4097), /a name of over 4,096 characters/, "TOO_LARGE");
  // These have none of the data that they announce, so they can be refused only at once.
  for (const type of ["x", "g", "L", "K"]) {
    await assertRefused(
      at,
      tarEntry("a", { type, fields: { 124: "77777777777" } }),
      /header of over 16 MiB/,
      "TOO_LARGE",
    );
  }
  sh("text a; zip -q -fz a.zip a");
  const zip = readFileSync(at("a.zip"));
  zip.writeUInt32LE(1_000_001, zip.lastIndexOf("PK\x06\x06") + 32);
  await assertRefused(at, zip, /over 1,000,000 entries/, "TOO_LARGE");
  const bomb = readFileSync(at("a.zip"));
  // The size is the first number of the zip64 field, whose id is 1 and whose length is 8.
  bomb.writeBigUInt64LE(2n ** 37n + 1n, bomb.indexOf("\x01\0\x08\0", recordsOf(bomb)[0]) + 4);
  await assertRefused(at, bomb, /unpacks to over 128 GiB/, "TOO_LARGE");
  await assert.rejects(checkArchive("/dev/zero", RULES), { code: "TOO_LARGE", message: /after its end marker/ });
});

test("every format has the limits on the count of entries, and on all their names", () => {
  const countAdded = (name, message) => {
    const list = new EntryList(new Tally());
    const entry = { path: name, type: "file" };
    assert.throws(() => {
      for (let count = 0; count < 2_000_000; count++) list.add({ ...entry });
    }, message);
    return list.entries.length;
  };
  assert.equal(countAdded("a", /over 1,000,000 entries/), 1_000_000);
  assert.equal(countAdded("a".repeat(4096), /names add up/), 32_768);
});

const anyEdits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 48, 55, 57, 128, 255))), {
  minLength: 1,
  maxLength: 3,
});

testWithArchivers("a tar with random bytes under valid checksums is refused, or is fixed for good", async (at, sh) => {
  sh(`long=${"n".repeat(101)}; script $long; truncate -s 16K $long; ln $long link; chmod 600 link; mkdir dir
      tar --format=gnu --hole-detection=raw -b1 -cSf gnu.tar $long link dir
      for version in 0.0 0.1 1.0; do tar --format=pax --hole-detection=raw --sparse-version=$version -b1 -cf $version.tar $long link; done`);
  const originals = ["gnu.tar", "0.0.tar", "0.1.tar", "1.0.tar"].map((name) => readFileSync(at(name)));
  const outcomes = new Set();
  for (const [index, edits] of sample(anyEdits, RUNS).entries()) {
    const original = originals[index % originals.length];
    const tar = Buffer.from(original);
    // Bytes that are in use, and those of the fields that decide where the next header is.
    const places = [...original.keys()].filter((place) => original[place] !== 0 || [156, 482].includes(place % 512));
    for (const [choice, byte] of edits) {
      const place = places[choice % places.length];
      const block = tar.subarray(place - (place % 512)).subarray(0, 512);
      const isHeader = block.includes("ustar");
      tar[place] = byte;
      if (isHeader)
        block.write(
          `${block
            .fill(" ", 148, 156)
            .reduce((sum, each) => sum + each)
            .toString(8)
            .padStart(6, "0")}\0`,
          148,
        );
    }
    writeFileSync(at("a.tar"), tar);
    const outcome = await fixArchive(at("a.tar"), RULES).catch(ownError);
    outcomes.add(outcome.code);
    if (outcome instanceof Error) assert.ok(readFileSync(at("a.tar")).equals(tar));
    else
      assert.deepEqual(
        briefly(await checkArchive(at("a.tar"), RULES)),
        { ...briefly(outcome), differences: [] },
        `${edits}`,
      );
  }
  assert.ok(outcomes.has(undefined) && outcomes.has("INVALID_ARCHIVE"));
});

testWithArchivers("a zip with random bytes passes only if it still has its names and its data", async (at, sh) => {
  sh("seq 99 >a; script b; chmod 600 a b; zip -qX a.zip a b; zip -qX -fz b.zip a b; zip -qX - a b | cat >c.zip");
  const originals = ["a.zip", "b.zip", "c.zip"].map((name) => readFileSync(at(name)));
  const byContent = {
    rules: [
      { content: "script", mode: "=1" },
      { content: "other", mode: "=2" },
    ],
  };
  let passed = 0;
  for (const [index, edits] of sample(anyEdits, RUNS).entries()) {
    const original = originals[index % originals.length];
    const zip = Buffer.from(original);
    const places = edits.map(([choice]) => choice % zip.length);
    for (const [turn, place] of places.entries()) zip[place] = edits[turn][1];
    const outcome = await checkBytes(at("edited.zip"), zip, byContent).catch(ownError);
    // Nothing can show damage to the mode and type themselves.
    const touchesType = recordsOf(original).some((record) => places.includes(record + 41));
    if (outcome instanceof Error || touchesType) continue;
    assert.deepEqual(
      linesOf(outcome).map((line) => line.replace(/ \d+ /, " ")),
      ["a 2", "b 1"],
      `${edits}`,
    );
    // Starting unzip takes longer than all the rest.
    if (passed++ % 5 === 0)
      assert.doesNotMatch(execute("unzip", ["-t", at("edited.zip")]).stdout, /bad CRC|invalid compressed/);
  }
  assert.ok(passed > 0 && passed < RUNS);
});

testWithArchivers("a zip with random bytes is left as it is, or is fixed for good", async (at, sh) => {
  sh("seq 99 >a; script b; chmod 666 a b; zip -qX a.zip a b; zip -qX -fz b.zip a b");
  const originals = ["a.zip", "b.zip"].map((name) => readFileSync(at(name)));
  const outcomes = new Set();
  for (const [index, edits] of sample(anyEdits, RUNS).entries()) {
    const zip = Buffer.from(originals[index % originals.length]);
    for (const [choice, byte] of edits) zip[choice % zip.length] = byte;
    writeFileSync(at("edited.zip"), zip);
    const outcome = await fixArchive(at("edited.zip"), RULES).catch(ownError);
    outcomes.add(outcome.code);
    if (outcome instanceof Error) assert.ok(readFileSync(at("edited.zip")).equals(zip), `${edits}`);
    else assert.deepEqual(linesOf(await checkArchive(at("edited.zip"), RULES)), [], `${edits}`);
  }
  assert.ok(outcomes.has(undefined) && outcomes.has("INVALID_ARCHIVE"));
});
