// Run beside the installed package: every entry point must use the same ModebitsError and the same Mode.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { Mode, ModebitsError } from "modebits";
import { has } from "modebits/drizzle";
import { pipeableMode } from "modebits/fp";
import * as tasks from "modebits/fp/fs";
import { chmodSync } from "modebits/fs";
import { kyselyFlags } from "modebits/kysely";
import { flagField } from "modebits/mongodb";
import { checkTreeSync } from "modebits/rules";
import { flagColumn } from "modebits/sql";
import { arbitraryFields } from "modebits/testing";
import { zodFlags } from "modebits/zod";

for (const call of [chmodSync, checkTreeSync, flagColumn, kyselyFlags, has, flagField, zodFlags, arbitraryFields]) {
  assert.throws(call, (error) => error.constructor === ModebitsError);
}
for (const result of [tasks.chmodSync("f", "u+z")(), pipeableMode.parse("z")]) {
  assert.equal(result.left.constructor, ModebitsError);
}
assert.equal(pipeableMode.Eq.equals, Mode.equals);

// esbuild heads each module's code with its path, so a module that was copied would be named in two files. modebits/mini
// has its own copies on purpose.
const dist = "node_modules/modebits/dist";
const modules = readdirSync(dist, { recursive: true })
  .filter((name) => name.endsWith(".js") && name !== "mini.js" && !name.startsWith("cjs/"))
  .flatMap((name) => [...new Set(readFileSync(`${dist}/${name}`, "utf8").match(/^\/\/ lib\/.*\.ts$/gm))]);
assert.ok(modules.length > 50);
assert.deepEqual(modules, [...new Set(modules)]);
console.log("The entry points share one copy of each module.");
