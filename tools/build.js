// Builds dist/ for npm. It must work without the optional peers, which a git install does not have.
import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { manifest, root, run } from "./project.js";

rmSync(join(root, "dist"), { recursive: true, force: true });
run("node", ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck", "--types", ""]);

const entries = Object.values(manifest().exports).flatMap((target) =>
  target.bun ? [{ in: target.bun, out: basename(target.default, ".js") }] : [],
);

// Each file costs Node time to import, so the modules are joined. With `splitting`, a module that several entry points
// reach goes into a file that they share: nothing is copied, and there is one ModebitsError and one Mode.
await build({
  absWorkingDir: root,
  entryPoints: entries,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  packages: "external",
});
