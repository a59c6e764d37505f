import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { right } from "fp-ts/lib/Either.js";
import { defineFlags } from "modebits";
import { pipeable, pipeableMode } from "modebits/fp";
import * as files from "modebits/fp/fs";
import { defaultAdapter } from "modebits/fs";
import { inFolder, makeFile, modeOf, withUmask } from "../support/files.ts";
import { refuses } from "../support/test.ts";

const P = pipeable(defineFlags({ read: 1, low: 0x6, high: 0x30 }));
const faults = (result) => result.left.map(({ code, input, position }) => [code, input, position]);

test("parse and fromBits give an Either", () => {
  for (const result of [P.parse("read"), P.parseAll("read"), P.fromBits("1"), P.fromBitsAll(65, { unknown: "drop" })])
    assert.deepEqual(result, right(1));
  assert.deepEqual([P.parse("red").left.code, P.fromBits(64).left.code], ["UNKNOWN_FLAG", "UNKNOWN_BITS"]);
  assert.deepEqual([pipeableMode.compile("u+x").right(0o600), pipeableMode.compile("u+z").left.position], [0o700, 2]);
  refuses(() => P.parse("read", "octal"), "INVALID_OPTION");
  refuses(() => P.has("red"), "UNKNOWN_FLAG");
});

test("parseAll and fromBitsAll gather every error", () => {
  const text = "red, read, 0x40 hi";
  assert.deepEqual(faults(P.parseAll(text)), [
    ["UNKNOWN_FLAG", text, 0],
    ["UNKNOWN_BITS", text, 11],
    ["UNKNOWN_FLAG", text, 16],
  ]);
  assert.deepEqual(
    faults(P.fromBitsAll(0x53)).map(([code]) => code),
    ["INVALID_BITS", "INVALID_BITS", "UNKNOWN_BITS"],
  );
  assert.deepEqual(faults(P.fromBitsAll(-1)), [["INVALID_BITS", -1, undefined]]);
  assert.deepEqual(faults(P.parseAll(undefined)), [["INVALID_INPUT", undefined, undefined]]);
  assert.deepEqual(faults(pipeableMode.parseAll("u=z,g=q")), [["INVALID_TEXT", "u=z,g=q", 2]]);
  assert.deepEqual(
    pipeableMode.fromBitsAll("77777").left.map(({ message }) => /Mode.parse/.test(message)),
    [true],
  );
});

for (const suffix of ["", "Sync"]) {
  test(`the file functions${suffix && "' sync twins"} do nothing until run, and give failures as a Left`, () =>
    inFolder(async (folder) => {
      const [path, other] = [makeFile(join(folder, "f"), 0o600), makeFile(join(folder, "g"), 0o400)];
      const make = (name, ...args) => files[name + suffix](...args);
      const change = make("chmod", path, "u+x");
      assert.equal(modeOf(path), 0o600);
      assert.equal(change() instanceof Promise, !suffix);
      assert.equal((await change()).right.after, 0o700);
      assert.deepEqual(await make("readMode", path)(), right(0o700));
      assert.deepEqual(await make("copyMode", path, other)(), right({ path: other, before: 0o400, after: 0o700 }));
      assert.deepEqual(await make("chmodTree", folder, { files: 0o640 })(), right({ changed: 2, unchanged: 1 }));
      assert.equal((await make("readMode", join(folder, "missing"))()).left.code, "ENOENT");
      assert.equal((await make("chmod", path, "u+z")()).left.code, "INVALID_TEXT");
      assert.equal(
        (await make("chmodTree", folder, "u+x", { signal: AbortSignal.abort("stop") })()).left.cause,
        "stop",
      );
      await withUmask(0o027, () => assert.deepEqual(files.umask()(), right(0o027)));
    }));
}

test("a bug does not pass for a failure, but what a caller's callback throws is a Left", () =>
  inFolder(async (folder) => {
    const bug = new TypeError("bug");
    const throwing = () => {
      throw bug;
    };
    const adapter = { ...defaultAdapter, descriptors: undefined, stat: throwing, statSync: throwing };
    await assert.rejects(files.readMode(folder, { adapter })(), TypeError);
    await assert.rejects(files.chmodTree(folder, "u+x", { adapter })(), TypeError);
    assert.throws(files.chmodSync(folder, "u+x", { adapter }), TypeError);
    assert.equal(files.chmodTreeSync(folder, throwing)().left, bug);
    assert.equal(files.chmodTreeSync(folder, "u+x", { filter: throwing })().left, bug);
    assert.equal(files.chmodTreeSync(join(folder, "missing"), "u+x")().left.errors.length, 1);
  }));
