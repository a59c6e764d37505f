// Every public function is given things that are not its arguments, and must answer or throw a ModebitsError.
// None may ignore what it is given.
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { sql } from "drizzle-orm";
import { pgTable } from "drizzle-orm/pg-core";
import * as fc from "fast-check";
import { sql as kyselySql } from "kysely";
import * as core from "modebits";
import * as drizzle from "modebits/drizzle";
import * as fp from "modebits/fp";
import * as tasks from "modebits/fp/fs";
import * as files from "modebits/fs";
import * as kysely from "modebits/kysely";
import * as mini from "modebits/mini";
import * as mongodb from "modebits/mongodb";
import * as rules from "modebits/rules";
import * as text from "modebits/sql";
import * as testing from "modebits/testing";
import * as zod from "modebits/zod";
import { inFolder, makeDirectory, makeFile } from "../support/files.ts";
import { sample } from "../support/property.ts";
import { refuses, slowTest } from "../support/test.ts";

const Role = core.defineFlags(["read", "admin"]);
const Fields = core.defineFields({
  read: { bit: 0 },
  admin: { mask: 6, values: { read: 1 } },
  x: { flags: Role, shift: 4 },
});
const column = text.flagColumn(Role, { dialect: "mysql", table: "t", name: "f" });
const table = pgTable("t", { f: drizzle.pgFlags(Role) });
const hierarchy = core.defineHierarchy(Role, { admin: ["read"] });

const OWNERS = {
  ...{ core, files, rules, text, drizzle, kysely, mongodb, zod, fp, tasks, testing },
  ...{ Role, Fields, column, hierarchy, Mode: core.Mode, Big: core.defineBigFlags(["read", "admin"]) },
  Adopted: core.bigFlagsFromEnum({ read: 1, All: -1 }),
  pipeable: fp.pipeable(Role),
  pipeableMode: fp.pipeableMode,
  mini,
  Mini: mini.defineFlags(["read", "admin"]),
  kyselyFlags: kysely.kyselyFlags(Role, { dialect: "sqlite" }),
  flagField: mongodb.flagField(Role, { path: "f" }),
  schema: core.schemaOf(Role)["~standard"],
  modeSchema: core.modeSchema["~standard"],
};

// No text here is a path out of the working directory, and no object has an `fd`, so only the test's own files can change.
const junk = fc.constantFrom(
  ...[
    undefined,
    null,
    true,
    0,
    1,
    -1,
    0.5,
    2 ** 32,
    2 ** 53,
    Number.NaN,
    Number.POSITIVE_INFINITY,
    1n,
    -1n,
    2n ** 5000n,
  ],
  ...[
    "",
    "read",
    "admin",
    "5",
    "u+x",
    "644",
    "names",
    "__proto__",
    "a\0b",
    "\ud800",
    "**",
    Symbol("s"),
    () => undefined,
  ],
  ...[
    Promise.resolve(1),
    new Date(0),
    new Map(),
    new Set([null]),
    Object.create(null),
    /x/,
    new Array(2),
    Uint8Array.of(120),
  ],
);
const KEYS =
  `read admin name aliases order retired bit mask label glyph values flags shift unknown only renamed dropped version
  type dialect table schema width unsigned signBit default path adapter umask signal filter onError paths rules mode match
  content contents exclude files uid groups user directory radix signed as cells current notFlags ~modebits`.split(
    /\s+/,
  );
const { nested } = fc.letrec((tie) => ({
  nested: fc.oneof(
    { maxDepth: 2 },
    junk,
    fc.array(tie("nested"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...KEYS), tie("nested"), { maxKeys: 2 }),
  ),
}));
// Good arguments too, so that a call gets past its first check.
const GOOD = [
  Role,
  Role,
  core.Mode,
  Fields,
  column,
  hierarchy,
  table.f,
  sql`1`,
  kyselySql`1`,
  core.layoutOf(Role),
  new URLSearchParams("read=read"),
];
const OPTIONS = [
  {},
  { dialect: "mysql" },
  { dialect: "postgres", name: "f" },
  { path: "f" },
  { rules: [{ mode: "u+w" }] },
];
const options = fc
  .tuple(fc.constantFrom(...OPTIONS), fc.constantFrom(...KEYS), nested)
  .map(([base, key, value]) => ({ ...base, [key]: value }));
const argument = fc.oneof(junk, nested, fc.constantFrom(...GOOD, ...OPTIONS, "read", "read"), options);

/** Runs whatever a call gave that does its work later: a promise, an iterator, a task or a curried operator. */
async function finish(result, next) {
  const outcome = await (typeof result === "function" ? result(next) : result);
  if (typeof outcome?.next === "function") for await (const _ of outcome);
}

slowTest("no public function throws anything but a ModebitsError or a failed call", () =>
  inFolder(async (folder) => {
    const saved = process.cwd();
    process.chdir(folder);
    makeFile(`${makeDirectory("read", 0o700)}/x`, 0o600);
    const faults = new Map();
    const counts = { answered: 0, refused: 0 };
    const calls = sample(fc.array(argument, { maxLength: 4 }), 800);
    try {
      for (const [owner, members] of Object.entries(OWNERS)) {
        for (const [name, call] of Object.entries(members)) {
          if (typeof call !== "function" || name === "ModebitsError") continue;
          for (const args of calls) {
            try {
              await finish(call(...args), args.at(-1));
              counts.answered++;
            } catch (error) {
              counts.refused++;
              const isFailedCall = /^E[A-Z]+$/.test(error.code) && typeof error.path === "string";
              if (!(error instanceof core.ModebitsError) && !isFailedCall)
                faults.set(`${owner}.${name}`, `${error} from ${fc.stringify(args).slice(0, 200)}`);
            }
          }
        }
      }
    } finally {
      process.chdir(saved);
    }
    assert.deepEqual(Object.fromEntries(faults), {});
    assert.ok(counts.answered > 10_000 && counts.refused > 100_000, JSON.stringify(counts));
  }),
);

const isTooMany = (error) => /^Too many arguments|^Expected one input/.test(error.message);

/** Whether the call is refused for having an argument at `position`, whatever is wrong with those before it. */
async function refusesAt(call, position) {
  try {
    await finish(call(...new Array(position).fill(undefined), Symbol("extra")));
  } catch (error) {
    return isTooMany(error);
  }
  return false;
}

slowTest("no public function ignores an argument", () =>
  inFolder(async (folder) => {
    const saved = process.cwd();
    process.chdir(folder);
    const { schema: _, modeSchema: __, ...owners } = OWNERS;
    const made = {
      remap: core.remap(Role, Role),
      compile: core.Mode.compile("+x"),
      compileRules: rules.compileRules({ rules: [{ mode: "u+w" }] }),
      curried: owners.pipeable.has("read"),
      ...{ ...owners.pipeable.Ord, ...owners.pipeable.Show, ...owners.pipeable.BooleanAlgebra },
    };
    const ignoring = [];
    try {
      for (const [owner, members] of Object.entries({ ...owners, made })) {
        for (const [name, call] of Object.entries(members)) {
          if (typeof call !== "function" || name === "ModebitsError" || name.startsWith("~")) continue;
          // It takes any number.
          if (name === "of" && members !== Fields) continue;
          // `length` leaves out the parameters that have a default, which a function's declaration shows.
          const declared = /^(?:async )?function[^(]*\(([^)]*)\)/.exec(`${call}`)?.[1] ?? "";
          const count = declared.includes("=") ? declared.split(",").length : call.length;
          if (!(await refusesAt(call, count))) ignoring.push(`${owner}.${name}`);
        }
      }
    } finally {
      process.chdir(saved);
    }
    assert.deepEqual(ignoring, []);
  }),
);

test("a callback's index and list are no arguments, but of cannot tell them from flags", () => {
  const spec = Array.from({ length: 11 }, (_, bit) => `f${bit}`);
  for (const P of [core.defineFlags(spec), mini.defineFlags(spec), core.defineHierarchy(core.defineFlags(spec), {})]) {
    const values = [32, 64, 1024];
    for (const call of [() => values.map(P.of), () => ["f0"].map(P.of), () => values.reduce(P.of, 0)])
      refuses(call, "INVALID_INPUT", /write \(item\) => of\(item\)$/);
    for (const name of ["union", "intersection", "difference", "has", "add"]) {
      for (const call of [() => P[name](3, 1, 2), () => values.map(P[name])]) assert.throws(call, isTooMany);
    }
    assert.throws(() => P.intersection(3, 1, undefined, 2), isTooMany);
    assert.deepEqual([values.reduce(P.union), values.reduce(P.intersection), P.of(32, 64, [1024])], [1120, 0, 1120]);
    assert.deepEqual(values.filter(P.isValid).flatMap(P.toNames), ["f5", "f6", "f10"]);
  }
  assert.deepEqual(["read", "admin"].map(Role.parse).map(Role.format), ["read", "admin"]);
  assert.deepEqual([1, null].map(column.decode), [1, 0]);
});

test("no reader ignores an option", () => {
  const { Mode } = core;
  for (const reader of [Role, OWNERS.Adopted, Fields, OWNERS.pipeable]) {
    for (const options of [{ radx: 16 }, 16, { unknown: "drop", sined: true }, { radix: 0 }, { signed: 0 }]) {
      for (const bits of ["1", 1]) refuses(() => reader.fromBits(bits, options), "INVALID_OPTION");
    }
  }
  refuses(() => Mode.fromBits(644, { radix: 8 }), "INVALID_OPTION");
  for (const options of [{ unkown: "drop" }, { radix: 16 }]) {
    for (const name of ["parse", "tryParse"]) {
      refuses(() => Role[name]("read", "names", options), "INVALID_OPTION");
      refuses(() => Mode[name]("644", undefined, options), "INVALID_OPTION");
      refuses(() => Fields[name]("read=true", options), "INVALID_OPTION");
    }
  }
  refuses(() => Mode.apply(0o600, "u+X", { type: "directory" }), "INVALID_OPTION", /did you mean "directory"/);
});
