// Joins the declarations into one file for each entry point, and a few that those share. So each brand is declared once.
import { join } from "node:path";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { entryPoints, root, run } from "./project.js";

const DECLARATIONS = ".scratch/declarations";

/** @param {string[]} folders Each gets the same files. */
export async function buildTypes(folders) {
  const options = ["--emitDeclarationOnly", "--noCheck", "--types", "", "--outDir", DECLARATIONS];
  run("node", ["node_modules/typescript/bin/tsc", ...options]);
  const toInput = (/** @type {string} */ source) => join(root, DECLARATIONS, source.replace(/\.ts$/, ".d.ts"));
  const bundle = await rollup({
    input: Object.fromEntries(entryPoints().map(({ name, source }) => [name, toInput(source)])),
    external: /^[^./\\](?!:\\)/,
    plugins: [dts()],
    logLevel: "silent",
  });
  for (const dir of folders) await bundle.write({ dir, chunkFileNames: "internal/types-[hash].d.ts" });
}
