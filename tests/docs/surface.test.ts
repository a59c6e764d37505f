import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import typescript from "typescript5";
import { checkLinks } from "../../tools/links.js";
import { referencePages } from "../../tools/reference/pages.js";
import { modebits } from "../support/command.ts";
import { inFolder, project } from "../support/files.ts";
import { program, runCommand } from "../support/programs.ts";
import { slowTest } from "../support/test.ts";

const read = (file) => readFileSync(join(project, file), "utf8");
const FILES = "chmod chmodSync chmodTree chmodTreeSync copyMode copyModeSync readMode readModeSync umask";

// Whatever is exported is kept for good: add to these lists on purpose, and never take from them.
const EXPORTS = {
  "": `Crud Mode ModebitsError Rights Special assertLayout bigFlagsFromEnum compareLayouts defineBigFields
    defineBigFlags defineFields defineFlags defineHierarchy flagsFromEnum fromForm layoutOf modeSchema remap schemaOf`,
  "/fs": `${FILES} defaultAdapter explainAccess explainAccessSync scanTree scanTreeSync
    explainAction explainMode groupName quotePath userName`,
  "/rules": `checkTree checkTreeSync compileRules fixTree fixTreeSync loadRules restoreModes restoreModesSync saveModes
    saveModesSync checkGit fixGit checkArchive fixArchive findRepository findRules initRules loadManifest scanArchive`,
  "/mini": "defineFlags",
  "/zod": "zodFlags zodMode",
  "/mongodb": "flagField",
  "/sql": "flagColumn",
  "/drizzle": `add at constraint decode equals excluded expand fromBooleans has hasAny hasNone intersectionOfRows isEmpty
    mysqlFlags pgFlags remap remove revoke set sqliteFlags toggle unionOfRows`,
  "/kysely": "kyselyFlags",
  "/fp": "pipeable pipeableMode",
  "/fp/fs": FILES,
  "/testing": "arbitraryExpression arbitraryFields arbitraryFlags arbitraryMode",
};

const TYPES = {
  "": `AnyDefinition ApplyContext DefineOptions Definition ErrorCode FileType FlagSpec Flags FlagsOf Input Layout
    LayoutChange Member ModeDefinition ModeName ModeParts ModeStyle NameOf NotDecimal OfferOptions Patch ReadOptions
    RemapOptions Schema SchemaIssue StatLike TextStyle
    AnyFields FieldSpec Fields FieldsOf FieldsOptions FieldsSpec Hierarchy Implications Packed BitsOptions`,
  "/fs": `Adapter AdapterOptions Change ChmodOptions Descriptors FileError FileStat ModeChange PathInput ReadModeOptions
    SystemPath TreeChange TreeEntry TreeError TreeOptions TreeResult
    AccessExplanation AccessOptions AccessStep AclEntry FileInput ScanOptions
    ActionExplanation ActionOptions ModeExplanation Remedy`,
  "/rules": `Difference RestoreOptions RestoreResult Rule RulePattern RulesConfig RulesOptions RulesResult SaveOptions
    ContentKind RulesEntry Warning GitOptions ArchiveOptions FixArchiveOptions
    ArchiveInput AuditOptions AuditResult Counts FindOptions FoundRules InitException InitResult Problem ScanArchiveOptions`,
  "/mini": "Definition Flags FlagsOf Input NameOf",
  "/mongodb": "FieldOptions FlagField",
  "/sql": "Cell ColumnOptions ColumnType DialectName FlagColumn FlagOperand",
  "/drizzle": `DrizzleCell DrizzleColumn DrizzleCondition DrizzleConfig DrizzleExpression DrizzleInput DrizzleOptions
    DrizzleUpdate FlagSql`,
  "/kysely": "FlagCell FlagExpression FlagRef KyselyFlags",
  "/fp": "Pipeable PipeableMode",
  "/fp/fs": "Failure TreeFailure",
};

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

slowTest("each entry point exports what it should, and npm and JSR have the same ones", async () => {
  for (const [entry, names] of Object.entries(EXPORTS)) {
    assert.deepEqual(Object.keys(await import(`modebits${entry}`)).sort(), names.split(/\s+/).sort());
  }
  const { "./package.json": _, "./rules.schema.json": schema, ...npm } = JSON.parse(read("package.json")).exports;
  assert.deepEqual(
    Object.fromEntries(Object.entries(npm).map(([entry, { bun }]) => [entry, bun])),
    JSON.parse(read("deno.json")).exports,
  );
  assert.ok(existsSync(join(project, schema)));
  for (const target of Object.values(npm)) assert.equal(target["types@>=5"], target.bun);
});

slowTest("the core imports nothing, and runs with no permission", () =>
  inFolder((folder) => {
    const files = new Set(["./mod.js"]);
    for (const file of files) {
      assert.match(file, /^\.\//);
      const code = read(join("dist", file));
      assert.doesNotMatch(code, /\beval\(|new Function/);
      for (const [, imported] of code.matchAll(/(?:from|^import) "(.*)";$/gm)) files.add(imported);
    }
    assert.deepEqual(runCommand(program("mod.ts", folder, []), []), { status: 0, stdout: "", stderr: "" });
  }),
);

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

test("the manual shows what the command prints", async () => {
  const [, args, output] = /^\$ modebits (.*)\n([^`]*)```/m.exec(read("docs/command.md"));
  assert.equal((await modebits(args.split(" "))).stdout, output);
});
