import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runExample, scratch } from "../support/examples.ts";
import { inFolder, makeDirectory, makeFile, modeOf, project } from "../support/files.ts";

/** Yields entries of the shape that `@std/fs` does. */
const STAND_IN = `import { readdirSync } from "node:fs";
async function* walk(root) {
  for (const found of readdirSync(root, { recursive: true, withFileTypes: true })) {
    const [isFile, isDirectory, isSymlink] = [found.isFile(), found.isDirectory(), found.isSymbolicLink()];
    yield { path: found.parentPath + "/" + found.name, name: found.name, isFile, isDirectory, isSymlink };
  }
}`;

test("the example for Deno std's walk works on entries of that shape", () =>
  inFolder(async (folder) => {
    const scripts = makeDirectory(join(folder, "scripts"), 0o755);
    const files = ["scripts/run.sh", "scripts/notes.txt", "outside.sh"].map((name) =>
      makeFile(join(folder, name), 0o644),
    );
    symlinkSync(files[2], join(scripts, "link.sh"));
    const source = readFileSync(join(project, "docs/examples/deno-walk.ts"), "utf8");
    const path = join(scratch, "deno-walk.ts");
    writeFileSync(
      path,
      source.replace(/^import \{ walk \}.*$/m, STAND_IN).replace("Deno.args[0]", JSON.stringify(scripts)),
    );
    await runExample(path);
    assert.deepEqual(files.map(modeOf), [0o755, 0o644, 0o644]);
  }));
