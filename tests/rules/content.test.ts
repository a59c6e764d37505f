// The `content` selector, with `file` as the judge.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { checkTreeSync, compileRules, fixTreeSync } from "modebits/rules";
import { buildBinaries, withoutToolchains } from "../support/binaries.ts";
import { execute, inFolder, makeAll } from "../support/files.ts";
import { testUnless } from "../support/test.ts";
import { WALKS } from "../support/walks.ts";

const KINDS = ["script", "executable", "library", "other"];
/** Each kind gets its index as its mode. */
const CONFIG = { rules: KINDS.map((content, index) => ({ content, mode: `${index}` })) };
const wanted = compileRules(CONFIG);
const kindOf = (contents) => KINDS[wanted({ path: "a", type: "file", mode: 0o644, contents })];

function kindInWords(description) {
  if (/^PE32/.test(description)) return "library";
  if (/shell script/.test(description)) return "script";
  if (!/^(ELF|Mach-O)/.test(description)) return "other";
  return /executable/.test(description) ? "executable" : /shared|bundle/.test(description) ? "library" : "other";
}

/** Each file's name with its kind, as `file` describes it. */
function judged(folder) {
  const names = readdirSync(folder).sort();
  const lines = execute("file", ["--brief", "--raw", "--print0", "--print0", "--", ...names], {
    cwd: folder,
  }).stdout.split("\0");
  return names.map((name, index) => [name, kindInWords(lines[index])]);
}

testUnless(withoutToolchains, "programs and libraries for Linux, macOS and Windows are what file says", () => {
  const folder = buildBinaries();
  const expected = judged(folder);
  assert.deepEqual(
    expected.map(([name]) => [name, kindOf(readFileSync(join(folder, name)))]),
    expected,
  );
  const kinds = Object.fromEntries(expected);
  assert.deepEqual(
    ["script", "static-pie", "fat.execute", "shared.so", "fat.bundle", "windows.exe", "fat.o", "Main.class"].map(
      (name) => kinds[name],
    ),
    ["script", "executable", "executable", "library", "library", "library", "other", "other"],
  );
});

testUnless(withoutToolchains, "on disk, every walk finds the same", () => {
  const folder = buildBinaries();
  for (const adapter of Object.values(WALKS)) {
    const found = checkTreeSync(folder, CONFIG, { adapter }).differences.map(({ path, after }) => [path, KINDS[after]]);
    assert.deepEqual(found, judged(folder));
  }
});

testUnless(withoutToolchains, "the manual's rules leave a native program able to run", () =>
  inFolder((folder) => {
    cpSync(join(buildBinaries(), "pie"), join(folder, "tool"));
    makeAll(folder, { notes: 0o755 });
    const rules = [
      { content: ["script", "executable"], mode: "u+x" },
      { content: "other", mode: "a-x" },
    ];
    assert.deepEqual(
      fixTreeSync(folder, { rules }).differences.map(({ path }) => path),
      ["notes"],
    );
    assert.equal(execute(join(folder, "tool"), []).status, 0);
  }),
);

testUnless(withoutToolchains, "a file that is cut short or damaged gets a kind, and no error", () =>
  inFolder((folder) => {
    for (const name of ["pie", "powerpc-pie", "fat.execute", "windows.exe"]) {
      const whole = readFileSync(join(buildBinaries(), name));
      for (let at = 0; at < 200; at += 4) {
        const damaged = Buffer.from(whole).fill(0xff, at, at + 4);
        for (const contents of [whole.subarray(0, at), damaged]) assert.ok(KINDS.includes(kindOf(contents)));
        makeAll(folder, { [`${name}-${at}`]: [0o644, damaged] });
      }
    }
    const expected = readdirSync(folder)
      .sort()
      .map((name) => kindOf(readFileSync(join(folder, name))));
    for (const adapter of Object.values(WALKS)) {
      assert.deepEqual(
        checkTreeSync(folder, CONFIG, { adapter }).differences.map(({ after }) => KINDS[after]),
        expected,
      );
    }
  }),
);

/** A header from 32-bit big-endian words. */
const words = (...values) => Buffer.from(values.map((value) => value.toString(16).padStart(8, "0")).join(""), "hex");

// No linker here makes these.
test("the rarer kinds of Mach-O are told by their headers", () => {
  const thin = (type) => words(0xfeedface, 18, 0, type);
  assert.deepEqual(Array.from({ length: 12 }, (_, type) => kindOf(thin(type))[0]).join(""), "ooeloellllol");
  assert.equal(kindOf(Buffer.concat([words(0xcafebabf, 1, 18, 0, 0, 24), thin(2)])), "executable");
  const fatWith = (count) => kindOf(Buffer.concat([words(0xcafebabe, count, 18, 0, 20), thin(2)]));
  assert.deepEqual([fatWith(19), fatWith(20), kindOf(words(0xfeedfacd, 18, 0, 2))], ["executable", "other", "other"]);
});

test("a rule with shebang beside one with content does not hide a program", () => {
  const rules = [
    { shebang: false, mode: "600" },
    { content: "executable", mode: "u+x" },
  ];
  const contents = words(0xfeedface, 18, 0, 2);
  assert.equal(compileRules({ rules })({ path: "a", type: "file", mode: 0, contents }), 0o700);
});

test("a PE header counts only after a DOS header", () => {
  const startingWith = (magic) => kindOf(Buffer.from(`${magic.padEnd(60)}\x40\0\0\0PE\0\0`));
  assert.deepEqual(["MZ", "ZM"].map(startingWith), ["library", "other"]);
});

test("an ELF file is a PIE only by its own flag, within its dynamic segment", () => {
  const [DT_FLAGS_1, DF_1_PIE, PT_LOAD, PT_DYNAMIC] = [0x6ffffffb, 0x8000000, 1, 2];
  const header = words(0x7f454c46, 0x01020100, 0, 0, 0x30000, 0, 0, 52, 0, 0, 0, 0x10000, 0);
  const withSegment = (type, size, ...tags) =>
    kindOf(Buffer.concat([header, words(type, 84, 0, 0, size, 0, 0, 0, ...tags)]));
  assert.equal(withSegment(PT_DYNAMIC, 16, 1, 0, DT_FLAGS_1, DF_1_PIE), "executable");
  assert.equal(withSegment(PT_DYNAMIC, 8, 1, 0, DT_FLAGS_1, DF_1_PIE), "library");
  assert.equal(withSegment(PT_DYNAMIC, 8, 1, DF_1_PIE), "library");
  assert.equal(withSegment(PT_LOAD, 8, DT_FLAGS_1, DF_1_PIE), "library");
});

test("an adapter is asked only for the bytes that tell a file's kind, and must be able to read them", () =>
  inFolder((folder) => {
    makeAll(folder, { far: [0o644, Buffer.from("MZ".padEnd(64, "\x7f"))] });
    const reads = [];
    const readAtSync = (path, position, length) => {
      reads.push(`${length} at ${position.toString(16)}`);
      return defaultAdapter.readAtSync(path, position, length);
    };
    const options = { adapter: { ...defaultAdapter, readAtSync } };
    assert.equal(checkTreeSync(folder, { rules: [{ shebang: false, mode: "600" }] }, options).differences.length, 1);
    checkTreeSync(folder, CONFIG, options);
    assert.deepEqual(reads, ["256 at 0", "256 at 0", "4 at 7f7f7f7f"]);
    const adapter = { ...defaultAdapter, readAtSync: undefined };
    assert.throws(() => checkTreeSync(folder, CONFIG, { adapter }), {
      code: "INVALID_OPTION",
      message: /no readAtSync/,
    });
  }));
