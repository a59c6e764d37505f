// Archives for tests: made by the real tools where those can, and by hand where they cannot.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { checkArchive } from "modebits/rules";
import { findProgram, inFolder } from "./files.ts";
import { shell } from "./shell.ts";
import { testUnless } from "./test.ts";

export const RULES = { rules: [{ mode: "a+rX,go-w" }, { content: ["script", "executable"], mode: "a+x" }] };

export const withoutArchivers = ["tar", "bsdtar", "zip", "unzip"].every((name) => findProgram(name))
  ? undefined
  : "GNU tar, bsdtar, zip and unzip";

export const withoutCompressors = ["xz", "zstd", "bzip2"].every((name) => findProgram(name))
  ? undefined
  : "xz, zstd and bzip2";

/** `body` gets `at(name)`, which gives a path in a new folder, and `sh(script)`, which runs there. */
export function testWithArchivers(name, body, missing = undefined) {
  testUnless(withoutArchivers ?? missing, name, () =>
    inFolder((folder) =>
      body(
        (file = "") => join(folder, file),
        (script) => shell(folder, script),
      ),
    ),
  );
}

/** A result's differences, as `path 644 755`. */
export function linesOf({ differences }) {
  return differences.map(({ path, before, after }) => `${path} ${before.toString(8)} ${after.toString(8)}`);
}

/** Writes `bytes` to `path`, and checks that. */
export function checkBytes(path, bytes, config = RULES, options = {}) {
  writeFileSync(path, bytes);
  return checkArchive(path, config, options);
}

/** An archive's bytes; for a gzipped tar, those of the tar. */
export function readPlain(path) {
  const bytes = readFileSync(path);
  return bytes[0] === 0x1f ? gunzipSync(bytes) : bytes;
}

/** Where each record of a zip's directory starts. */
export function recordsOf(zip) {
  const starts = [];
  for (let at = zip.indexOf("PK\x01\x02"); at !== -1; at = zip.indexOf("PK\x01\x02", at + 1)) starts.push(at);
  return starts;
}

/** Makes a zip's entries as Windows does: from DOS, with no mode. */
export function dropUnixModes(zip) {
  for (const at of recordsOf(zip)) {
    zip[at + 5] = 0;
    zip.writeUInt32LE(zip[at + 38] & 0x10, at + 38);
  }
  return zip;
}

function sumOf(header) {
  return header.reduce((sum, byte, at) => sum + (at >= 148 && at < 156 ? 32 : byte), 0);
}

/** Asserts that two archives differ only in bytes that hold a mode or a header's checksum. */
export function assertOnlyModesDiffer(before, after) {
  assert.equal(after.length, before.length);
  const inZip = new Set(recordsOf(before).flatMap((at) => [at + 5, at + 40, at + 41]));
  const inTar = (at) => {
    const header = before.subarray(at - (at % 512), at - (at % 512) + 512);
    const isHeader = Number.parseInt(header.toString("latin1", 148, 156), 8) === sumOf(header);
    return isHeader && [100, 148].some((field) => at % 512 >= field && at % 512 < field + 8);
  };
  for (let at = 0; at < before.length; at++) {
    if (before[at] !== after[at]) assert.ok(inZip.has(at) || inTar(at), `byte ${at} has changed`);
  }
}

/** A ustar entry. `fields` overrides the header's text, by offset. */
export function tarEntry(name, { type = "0", mode = 0o644, data = "", link = "", fields = {} } = {}) {
  const bytes = Buffer.from(data, "latin1");
  const entry = Buffer.alloc(512 + Math.ceil(bytes.length / 512) * 512);
  const octal = (value, digits) => value.toString(8).padStart(digits, "0");
  const usual = {
    0: name,
    100: octal(mode, 7),
    124: octal(bytes.length, 11),
    156: type,
    157: link,
    257: "ustar\u{0}00",
  };
  for (const [at, text] of Object.entries({ ...usual, ...fields })) entry.write(text, Number(at), "latin1");
  if (!(148 in fields)) entry.write(`${octal(sumOf(entry.subarray(0, 512)), 6)}\0 `, 148);
  bytes.copy(entry, 512);
  return entry;
}

/** A pax header with these records. */
export function paxEntry(records, type = "x") {
  const lines = Object.entries(records).map(([key, value]) => {
    const rest = ` ${key}=${value}\n`;
    return `${rest.length + `${rest.length + `${rest.length}`.length}`.length}${rest}`;
  });
  return tarEntry("pax", { type, data: lines.join("") });
}

export function tarOf(...entries) {
  return Buffer.concat([...entries, Buffer.alloc(1024)]);
}

/** `/bin/true`, with its table of segments at `table` and its dynamic section, which says what it is, at `dynamic`. */
export function programWithTables(table, dynamic) {
  const original = readFileSync("/bin/true");
  const segments = Buffer.from(original.subarray(64, 64 + 56 * original.readUInt16LE(56)));
  const row = Array.from({ length: segments.length / 56 }, (_, index) => index * 56).find(
    (at) => segments.readUInt32LE(at) === 2,
  );
  const start = Number(segments.readBigUInt64LE(row + 8));
  const program = Buffer.alloc(Math.max(table, dynamic) + 4096);
  original.copy(program, 0, 0, 64);
  original.copy(program, dynamic, start, start + Number(segments.readBigUInt64LE(row + 32)));
  segments.writeBigUInt64LE(BigInt(dynamic), row + 8);
  segments.copy(program, table);
  program.writeBigUInt64LE(BigInt(table), 32);
  return program;
}
