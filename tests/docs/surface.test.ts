import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { modebits } from "../support/command.ts";
import { inFolder, project } from "../support/files.ts";
import { program, runCommand } from "../support/programs.ts";
import { slowTest } from "../support/test.ts";
import { EXPORTS } from "./exports.ts";

const read = (file) => readFileSync(join(project, file), "utf8");
slowTest("each entry point exports what it should, and npm and JSR have the same ones", async () => {
  for (const [entry, names] of Object.entries(EXPORTS)) {
    assert.deepEqual(Object.keys(await import(`modebits${entry}`)).sort(), names.split(/\s+/).sort());
  }
  const entries = Object.keys(JSON.parse(read("deno.json")).exports).map((subpath) => subpath.slice(1));
  assert.deepEqual(entries.sort(), [...Object.keys(EXPORTS), "/cli"].sort());
  assert.ok(existsSync(join(project, JSON.parse(read("package.json")).exports["./rules.schema.json"])));
});

slowTest("the core imports nothing, and runs with no permission", () =>
  inFolder((folder) => {
    const files = new Set(["mod.js"]);
    for (const file of files) {
      const code = read(join("dist", file));
      assert.doesNotMatch(code, /\beval\(|new Function/);
      for (const [, imported] of code.matchAll(/(?:from|^import) "(.*)";$/gm)) {
        assert.match(imported, /^\.\//);
        files.add(join(dirname(file), imported));
      }
    }
    assert.deepEqual(runCommand(program("mod.ts", folder, []), []), { status: 0, stdout: "", stderr: "" });
  }),
);

test("the manual shows what the command prints", async () => {
  const [, args, output] = /^\$ modebits (.*)\n([^`]*)```/m.exec(read("docs/command.md"));
  assert.equal((await modebits(args.split(" "))).stdout, output);
});
