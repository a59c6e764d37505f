// Builds dist/ for npm. It must work without the optional peers, which a git install does not have.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { build } from "esbuild";
import { buildCommand } from "./build-command.js";
import { buildTypes } from "./build-types.js";
import { entryPoints, manifest, root } from "./project.js";

const dist = join(root, "dist");
const entries = entryPoints().map(({ source, name }) => ({ in: source, out: name }));

/** It is only an ES module, which the CommonJS form could not load, so the build has the part that it needs inside it. */
const INLINED = "@exodus/bytes";
const { dependencies, peerDependencies } = manifest(root);

/** @type {import("esbuild").BuildOptions} */
const BUNDLE = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  splitting: true,
  chunkNames: "internal/[name]-[hash]",
  format: "esm",
  platform: "neutral",
  target: "es2022",
  external: ["node:*", ...Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== INLINED)],
};

/**
 * Each file costs time to import, so the modules are joined. With `splitting`, a module that several entry points reach
 * goes into a file that they share: nothing is copied, and there is one ModebitsError and one Mode.
 */
async function buildLibrary() {
  await build({ ...BUNDLE, entryPoints: entries.filter(({ out }) => out !== "cli" && out !== "mini") });
  // The exception is modebits/mini. It is one small file, and sharing it would add a file to every other import.
  await build({ ...BUNDLE, entryPoints: entries.filter(({ out }) => out === "mini") });
}

/** The same files as CommonJS, for loaders that cannot `require` an ES module, as Jest cannot. */
async function buildCommonJs() {
  const outdir = join(dist, "cjs");
  const files = readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"));
  await build({
    entryPoints: files.map((name) => join(dist, name)),
    outdir,
    format: "cjs",
    platform: "node",
    target: "es2022",
    supported: { "dynamic-import": false },
  });
  // This also makes TypeScript read the declarations beside it as CommonJS, and so take Drizzle's and the other peers'
  // CommonJS types, as the user's own code does.
  writeFileSync(join(outdir, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(outdir, "cli.js"), 'import("../cli.js");\n');
}

/** lib/entries/README.md says what these are for. */
function writeEntriesForBun() {
  for (const { out } of entries) {
    const [file, target] = [`lib/entries/${out}.js`, `dist/${out}.js`];
    writeFileSync(join(root, file), `export * from "${posix.relative(posix.dirname(file), target)}";\n`);
  }
}

rmSync(dist, { recursive: true, force: true });
await buildLibrary();
await buildCommonJs();
await buildCommand(BUNDLE);
await buildTypes([dist, join(dist, "cjs")]);
writeEntriesForBun();
