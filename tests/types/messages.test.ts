// What an editor shows of the built package's types.
import assert from "node:assert/strict";
import { join } from "node:path";
import ts from "typescript5";
import { project } from "../support/files.ts";
import { slowTest } from "../support/test.ts";

const SOURCE = `import { Crud, defineFlags, flagsFromEnum } from "modebits";
const Role = defineFlags(["writer", "editor"], { name: "Role" });
const role = Role.of("writer");
const Grouped = defineFlags(["writer"], { aliases: { staff: ["writer"] } });
const Adopted = flagsFromEnum({ Read: 1 });
Role.has(role, "edtor");
Role.has(Crud.all, "editor");
`;

slowTest("hovers and errors read well", () => {
  const file = join(project, "hover.ts");
  const read = (name) => (name === file ? SOURCE : ts.sys.readFile(name));
  const editor = ts.createLanguageService({
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(read(name)),
    getCurrentDirectory: () => project,
    getCompilationSettings: () => ({
      strict: true,
      module: ts.ModuleKind.NodeNext,
      lib: ["lib.es2022.d.ts"],
      types: [],
    }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    fileExists: ts.sys.fileExists,
    readFile: read,
  });
  const hover = (name) =>
    ts.displayPartsToString(editor.getQuickInfoAtPosition(file, SOURCE.indexOf(`${name} =`)).displayParts);
  assert.equal(hover("Role"), 'const Role: Definition<"writer" | "editor", "Role">');
  assert.equal(hover("role"), 'const role: Flags<"writer" | "editor", "Role", number>');
  for (const name of ["Grouped", "Adopted"]) assert.match(hover(name), /^const \w+: Definition<"/);

  const [misspelt, foreign, ...others] = editor
    .getSemanticDiagnostics(file)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
  assert.deepEqual(others, []);
  assert.match(misspelt, /^Argument of type '"edtor"' is not assignable to .*"writer" \| "editor".{0,80}$/);
  assert.match(foreign, /name of the definition.*\n.*"Crud".* is not assignable to type '"Role"/);
  for (const message of [misspelt, foreign]) assert.doesNotMatch(message, /NoInfer|~flags|=>/);
});
