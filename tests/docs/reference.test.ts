import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import typescript from "typescript5";
import { checkLinks } from "../../tools/links.js";
import { referencePages } from "../../tools/reference/pages.js";
import { project } from "../support/files.ts";
import { slowTest } from "../support/test.ts";
import { EXPORTS, TYPES } from "./exports.ts";

const read = (file) => readFileSync(join(project, file), "utf8");

slowTest("each entry point exports the types that it should", () => {
  const entries = Object.entries(JSON.parse(read("deno.json")).exports);
  const sources = entries.map(([, file]) => join(project, file));
  const compiled = typescript.createProgram(sources, { noLib: true, noResolve: true, types: [] });
  const checker = compiled.getTypeChecker();
  for (const [index, [entry]] of entries.entries()) {
    const module = checker.getSymbolAtLocation(compiled.getSourceFile(sources[index]));
    const found = checker.getExportsOfModule(module).map(({ name }) => name);
    const listed = [EXPORTS, TYPES].flatMap((lists) => lists[entry.slice(1)]?.split(/\s+/) ?? []);
    assert.deepEqual(found.sort(), listed.sort(), entry);
  }
});

test("the manual's links lead somewhere", () => {
  const pages = readdirSync(join(project, "docs")).filter((name) => name.endsWith(".md"));
  for (const page of pages) assert.ok(read("README.md").includes(`(docs/${page})`), `the README lists ${page}`);
  checkLinks(project);
});

slowTest("the API reference is what npm run docs makes of the doc comments", () => {
  const pages = referencePages();
  for (const [path, text] of pages) assert.ok(read(path) === text, `${path} is out of date: run npm run docs`);
  assert.equal(readdirSync(join(project, "docs/api")).length + 1, pages.size);
  for (const [entry, names] of Object.entries(EXPORTS)) {
    const page = pages.get(`docs/api/${entry.slice(1).replace("/", "-") || "modebits"}.md`);
    // A heading, a signature, and then words.
    for (const name of names.split(/\s+/))
      assert.match(page, new RegExp(`^### ${name}\n\n\`{3}[^#]*?\`{3}\n\n[\\w\`]`, "m"));
  }
});
