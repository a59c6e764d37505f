import { rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { writeExamples } from "../../tools/examples.js";
import { inFolder, project } from "./files.ts";

// Node runs test files side by side, so each process has a folder of its own.
export const scratch = join(project, `.scratch/examples-${process.pid}`);
export const examples = writeExamples(scratch);
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Runs a program, with a new temporary folder as its working directory. */
export function runExample(path) {
  return inFolder(async (cwd) => {
    const saved = process.cwd();
    process.chdir(cwd);
    try {
      await import(pathToFileURL(path).href);
    } finally {
      process.chdir(saved);
    }
  });
}
