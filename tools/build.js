// Builds dist/ for npm. It must work without the optional peers, which a git install does not have.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { manifest, root, run } from "./project.js";

rmSync(join(root, "dist"), { recursive: true, force: true });
run("node", ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck", "--types", ""]);

// Each file costs Node about a millisecond to import, so each entry point becomes one. The others take these public
// modules from the entry point that has them, so that there is one ModebitsError, one Mode and one set of file
// functions. The private helpers that they use are copied.
const SHARED = [
  [/\/(error|mode\/mode|mode\/parts)\.ts$/, "../../mod.js"],
  [/^\.\.\/fs\/mod\.ts$/, "../fs/mod.js"],
];
const share = {
  name: "share",
  setup(plugin) {
    for (const [filter, path] of SHARED) plugin.onResolve({ filter }, () => ({ path, external: true }));
  },
};
for (const source of Object.values(manifest().exports).flatMap((target) => target.bun ?? [])) {
  await build({
    absWorkingDir: root,
    entryPoints: [source],
    outbase: ".",
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    packages: "external",
    plugins: source === "./mod.ts" ? [] : [share],
  });
}
