// Every public function is given things that are not its arguments, and must answer or throw a ModebitsError.
import assert from "node:assert/strict";
import process from "node:process";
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
import * as mongodb from "modebits/mongodb";
import * as rules from "modebits/rules";
import * as text from "modebits/sql";
import * as testing from "modebits/testing";
import * as zod from "modebits/zod";
import { inFolder, makeDirectory, makeFile } from "../support/files.ts";
import { sample } from "../support/property.ts";
import { slowTest } from "../support/test.ts";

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
  content contents exclude files uid groups user directory radix signed as cells ~modebits`.split(/\s+/);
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
