// Turns the examples in the README, the manual and the doc comments into programs.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./project.js";

/** @param {string} text */
function blocksOf(text) {
  return [...text.matchAll(/^```ts\n(.*?)^```$/gms)].map((match) => match[1]);
}

/**
 * @param {string} folder
 * @param {string} extension
 */
function filesIn(folder, extension) {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(extension))
    .map((file) => join(folder, file));
}

/**
 * Writes each example into `folder`, which must lie inside the project so that "modebits" resolves. A page's blocks
 * make one program; a doc comment's block stands alone. A page with `<!-- needs: postgres -->`, `mysql` or `mongodb` gets that server.
 * @param {string} folder
 */
export function writeExamples(folder) {
  const read = (/** @type {string} */ file) => readFileSync(join(root, file), "utf8");
  // A tutorial's blocks are separate files, which `npm run test:package` runs.
  const manual = filesIn("docs", ".md").filter((name) => !name.includes("tutorial-"));
  const pages = ["README.md", ...manual].map((name) => ({
    name,
    code: blocksOf(read(name)).join("\n"),
    needs: /^<!-- needs: (postgres|mysql|mongodb) -->$/m.exec(read(name))?.[1],
  }));
  const comments = ["mod.ts", ...filesIn("lib", ".ts")].flatMap((file) =>
    blocksOf(read(file).replace(/^ *\* ?/gm, "")).map((code, index) => ({ name: `${file} ${index + 1}`, code })),
  );

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return [...pages, ...comments]
    .filter(({ code }) => code)
    .map(({ code, ...example }) => {
      const path = join(folder, `${example.name.replace(/\W/g, "-")}.ts`);
      writeFileSync(path, code);
      return { ...example, path };
    });
}
