// The library's folders import one way. docs/architecture.md has the same table, with the reasons.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import typescript from "typescript5";
import { project } from "../support/files.ts";

/** The folders and packages that each folder may import, besides `internal`. */
const MAY_IMPORT = {
  internal: [],
  flags: [],
  fields: ["flags"],
  mode: ["flags"],
  fs: ["mode", "node"],
  rules: ["mode", "picomatch", "brace-expansion", "@humanwhocodes/momoa"],
  audit: ["rules", "fs", "mode", "node", "yauzl", "@exodus/bytes"],
  cli: ["audit", "rules", "fs", "mode", "node"],
  sql: ["flags"],
  orm: ["sql", "flags", "drizzle-orm", "kysely"],
  zod: ["flags", "mode", "zod"],
  fp: ["flags", "mode", "fs", "fp-ts"],
  testing: ["flags", "fields", "mode", "fast-check"],
};

const folderOf = (file) => file.split("/")[1];

/** Each file's imports, type-only ones included: a file of the project, or a package's name. */
const imports = new Map(
  readdirSync(join(project, "lib"), { recursive: true })
    .filter((name) => name.endsWith(".ts") && !name.startsWith("entries"))
    .map((name) => {
      const file = join("lib", name);
      const { importedFiles } = typescript.preProcessFile(readFileSync(join(project, file), "utf8"), true, true);
      const resolve = ({ fileName }) =>
        fileName.startsWith(".") ? join(dirname(file), fileName) : /^(@[^/]+\/)?[^/:]+/.exec(fileName)[0];
      return [file, importedFiles.map(resolve)];
    }),
);

/** All of the command but `chmod`, and the code that joins it to the real process. */
const isForUsersOnly = (file) =>
  folderOf(file) === "cli" && !/^lib\/cli\/(commands\/chmod\/|io\/process\.ts)/.test(file);

test("no command but chmod imports anything that users cannot", () => {
  const { exports } = JSON.parse(readFileSync(join(project, "deno.json"), "utf8"));
  const allowed = [...Object.values(exports).map((file) => join(file)), "node", "fast-string-width"];
  // The command's own start is the one place that reaches the others.
  const exceptions = ["lib/cli/main.ts lib/cli/commands/chmod/chmod.ts", "lib/cli/mod.ts lib/cli/io/process.ts"];
  const others = [...imports]
    .filter(([file]) => isForUsersOnly(file))
    .flatMap(([file, targets]) =>
      targets
        .filter((target) => !allowed.includes(target) && !isForUsersOnly(target))
        .map((target) => `${file} ${target}`),
    );
  assert.deepEqual(others.sort(), exceptions);
});

test("each folder imports only what it may, and another folder only through its index.ts", () => {
  assert.deepEqual(readdirSync(join(project, "lib")).sort(), [...Object.keys(MAY_IMPORT), "entries"].sort());
  assert.ok(imports.get("lib/mode/mode.ts").includes("lib/flags/index.ts"));
  for (const [file, targets] of imports) {
    if (isForUsersOnly(file)) continue;
    const allowed = MAY_IMPORT[folderOf(file)].flatMap((name) => [name, `lib/${name}/index.ts`]);
    const isOpen = (target) => imports.has(target) && ["internal", folderOf(file)].includes(folderOf(target));
    for (const target of targets) assert.ok(isOpen(target) || allowed.includes(target), `${file} imports ${target}`);
  }
});

test("no file imports itself, at any remove", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    assert.ok(!path.includes(file), [...path, file].join(" → "));
    if (cleared.has(file)) return;
    for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
    cleared.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
});

test("no npm script imports a package before it can install one, so each starts in a fresh clone", () => {
  const { scripts } = JSON.parse(readFileSync(join(project, "package.json"), "utf8"));
  // npm runs `prepack` only after an install.
  const { prepack: _, ...others } = scripts;
  const files = new Set(Object.values(others).map((command) => command.split(" ")[1]));
  assert.ok(files.has("tools/test.js"));
  for (const file of files) {
    const source = typescript.createSourceFile(file, readFileSync(join(project, file), "utf8"), "ESNext");
    for (const { text } of source.statements.flatMap(({ moduleSpecifier }) => moduleSpecifier ?? [])) {
      if (text.startsWith(".")) files.add(join(dirname(file), text));
      else assert.match(text, /^node:/, `${file} imports ${text}`);
    }
  }
});
