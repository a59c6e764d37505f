// Builds dist/ for npm. It must work without the optional peers, which a git install does not have.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { manifest, root, run } from "./project.js";

rmSync(join(root, "dist"), { recursive: true, force: true });
run("node", ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck", "--types", ""]);

// Each file costs Node about a millisecond to import, so each entry point becomes one. The others take what is public
// from dist/mod.js, so that there is one ModebitsError and one Mode, and copy the few private helpers that they use.
const shareCore = {
  name: "share-core",
  setup: (plugin) =>
    plugin.onResolve({ filter: /\/(error|mode\/mode|mode\/parts)\.ts$/ }, () => ({
      path: "../../mod.js",
      external: true,
    })),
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
    plugins: source === "./mod.ts" ? [] : [shareCore],
  });
}
