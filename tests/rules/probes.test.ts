// What is learnt of a file from a stream, however that is cut into pieces.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compileRules } from "modebits/rules";
import { ContentProbe, detectContent, findLaunch, TextProbe } from "../../lib/rules/index.ts";
import { programWithTables } from "../support/archives.ts";
import { execute } from "../support/files.ts";

/** Shows `probe` the bytes in pieces of `length`, and gives what it makes of them. */
function feed(probe, bytes, length) {
  for (let position = 0; position < bytes.length; position += length) {
    probe.see({ position, bytes: bytes.subarray(position, position + length) });
  }
  return probe.finish();
}

const kindOf = (bytes) => detectContent((position, length) => bytes.subarray(position, position + length));

const TEXTS = {
  script: ["#!/bin/sh\n", `#! \t/bin/sh\n${"x".repeat(999)}`],
  "script-with-cr": [`#!/${"x".repeat(200)}\r\n`],
  "script-after-bom": ["\ufeff#! /bin/sh\n"],
  "script-without-path": ["#!sh #!/bin/sh", "#!a/b"],
  "hidden-script": ["#if 0\n", '// "$0"', "licence\n#!/bin/sh"],
  "private-key": ["Private-Key: a\n-----BEGIN PRIVATE KEY", '# a\n\n{"type":"service_account" -----BEGIN PRIVATE KEY'],
  other: ["", "a // $0", "\ufeff#!a/b #!/b", "-----BEGIN A -BEGIN PRIVATE KEY", `MA${"\0".repeat(58)}@\0\0\0PE\0\0`],
};

test("a stream gives the kind that the whole file has", () => {
  const texts = Object.entries(TEXTS).flatMap(([kind, each]) => each.map((text) => [kind, Buffer.from(text)]));
  const programs = [readFileSync("/bin/true"), programWithTables(9000, 64), programWithTables(64, 2 << 20)];
  for (const [kind, bytes] of [...texts, ...programs.map((program) => ["executable", program])]) {
    assert.equal(kindOf(bytes), kind, bytes.toString("latin1", 0, 40));
    for (const length of bytes.length > 1 << 20 ? [70_001] : [7, 255, 256, 4099]) {
      assert.equal(feed(new ContentProbe(bytes.length), bytes, length), kind);
    }
  }
});

test("a table that has gone by is named, and a second reading finds it", () => {
  const bytes = programWithTables(3 << 20, 2 << 20);
  const missed = feed(new ContentProbe(bytes.length), bytes, 70_001);
  assert.equal(missed.position, 2 << 20);
  assert.equal(feed(new ContentProbe(bytes.length, missed), bytes, 70_001), "executable");
});

test("a probe says when it needs no more, and takes bytes that never come for zeros", () => {
  const probe = new ContentProbe(1000);
  probe.see({ position: 0, bytes: Buffer.from("#!/bin/sh\n") });
  assert.equal(probe.isDone, false);
  assert.deepEqual([probe.finish(), probe.isDone], ["script", true]);
  assert.deepEqual([new TextProbe(3, 3).isDone, new TextProbe(4, 3).isDone], [false, true]);
  assert.equal(feed(new TextProbe(5, 5), Buffer.from("hello"), 2), "hello");
});

test("for a rule, only what starts with #! is a script", () => {
  const selects = (content) => (kind) => {
    const entry = { path: "a", type: "file", mode: 0, contents: Buffer.from(TEXTS[kind][0]) };
    return compileRules({ rules: [{ content, mode: "1" }] })(entry) === 1;
  };
  assert.deepEqual(Object.keys(TEXTS).filter(selects("script")), ["script", "script-with-cr", "script-without-path"]);
  assert.deepEqual(Object.keys(TEXTS).filter(selects("other")), [
    "script-after-bom",
    "hidden-script",
    "private-key",
    "other",
  ]);
});

test("a #! line gives an interpreter and one argument, and a program its loader", () => {
  const cases = [
    ["#!/bin/sh", "/bin/sh", undefined],
    ["#!  /bin/sh  \n-e", "/bin/sh", undefined],
    ["#!/bin/env \t a  b \t\nc", "/bin/env", "a  b"],
    ["#!sh\r\n", "sh\r", undefined],
    [`#!/a ${"b".repeat(300)}`, "/a", "b".repeat(250)],
  ];
  for (const [text, interpreter, argument] of cases)
    assert.deepEqual(findLaunch(Buffer.from(text)), { interpreter, argument });
  for (const text of ["", "#!\n/bin/sh", "# #!/bin/sh", " #!/bin/sh", "\x7fELG"])
    assert.equal(findLaunch(Buffer.from(text)), undefined);

  const [loader] = execute("ldd", ["/bin/true"]).stdout.match(/(?<=^\t)\/\S+/m);
  const program = readFileSync("/bin/true");
  assert.deepEqual([findLaunch(program), findLaunch(program.subarray(0, 64))], [{ loader }, { loader: undefined }]);
});
