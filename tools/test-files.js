// The test files, and what each needs.
import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { root } from "./project.js";

const all = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts"))
  .map((file) => `./tests/${file.replaceAll(sep, "/")}`);

/** The files that start with any of `prefixes`, which are paths from tests/. */
function under(/** @type {string[]} */ ...prefixes) {
  return all.filter((file) => prefixes.some((prefix) => file.startsWith(`./tests/${prefix}`)));
}

const pure = under(
  "flags/",
  "fields/",
  "mode/",
  "internal/",
  "testing/",
  "sql/column",
  "sql/overrides",
  "rules/compile",
  "rules/purpose",
  "rules/uses",
  "fs/sort",
);
const againstOthers = under(
  "flags/json-schema",
  "flags/real-enums",
  "flags/discord",
  "flags/trpc",
  "fields/real",
  "mode/gnu",
);

/** The tests of the pure code. They run on any system, and need only the root's packages. */
export const unitFiles = pure.filter((file) => !againstOthers.includes(file));

/** The tests that use Linux's file systems, its /proc, or GNU's programs. */
export const linuxFiles = under(
  ...["fs/", "rules/", "audit/", "checks/", "git/", "archive/", "cli/", "fields/real", "mode/gnu"],
  ...["docs/examples", "docs/recipes", "docs/deno-walk"],
).filter((file) => !unitFiles.includes(file));

/** The tests that look at the source or the manual. No runtime makes a difference to them, so one runs them. */
export const sourceFiles = under("docs/imports", "docs/reference", "types/messages");

export const portableFiles = all.filter((file) => !linuxFiles.includes(file) && !sourceFiles.includes(file));

/** These try thousands of cases against a server, the kernel or GNU's programs, and take over half of the suite's time. */
export const longFiles = under(
  ...["sql/databases", "orm/mongodb", "rules/exposure", "checks/promises", "git/states", "cli/gnu", "mode/gnu"],
  ...["fs/tree-gnu", "archive/container", "archive/damage"],
);
