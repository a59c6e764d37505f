// Node 20 cannot run TypeScript. A loader would compile the same helpers again for each test file, so they are built once.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { root } from "./project.js";

/** @type {import("esbuild").Plugin} */
const keepOwnUrl = {
  name: "keep import.meta.url",
  setup(plugin) {
    plugin.onLoad({ filter: /(project\.js|support.files\.ts|\.test\.ts)$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/import\.meta\.url(?=\))/g, JSON.stringify(pathToFileURL(path))),
      loader: "ts",
    }));
  },
};

/**
 * Gives, for each test file, the arguments with which Node runs it.
 * @param {string[]} files
 */
export async function bundleTests(files) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: files,
    outbase: "tests",
    outdir: ".scratch/bundled-tests",
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    plugins: [keepOwnUrl],
    metafile: true,
    logLevel: "error",
  });
  return Object.entries(metafile.outputs).map(([file, { inputs }]) => {
    // The manual's examples are written out as TypeScript while the test runs.
    const loader = "tests/support/examples.ts" in inputs ? ["--import", "tsx"] : [];
    return [...loader, "--test-reporter=spec", join(root, file)];
  });
}
