// Builds dist/ for npm. It must work without the optional peers, which a git install does not have.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { manifest, root, run } from "./project.js";

rmSync(join(root, "dist"), { recursive: true, force: true });
run("node", ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck", "--types", ""]);

// Each file costs Node about a millisecond to import, so lib/flags and lib/mode become one, dist/core.js. Every entry
// point imports that, and so they share one Mode and one ModebitsError.
const common = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  packages: "external",
};
const core = ["lib/flags", "lib/mode"].flatMap((folder) =>
  readdirSync(join(root, folder)).map((file) => `./${folder}/${file}`),
);
const contents = core.map((file) => `export * from "${file}";`).join("\n");
await build({ ...common, stdin: { contents, resolveDir: root }, outfile: "dist/core.js" });

for (const source of Object.values(manifest().exports).flatMap((target) => target.bun ?? [])) {
  const path = source === "./mod.ts" ? "./core.js" : "../../core.js";
  const useCore = {
    name: "core",
    setup: (plugin) =>
      plugin.onResolve({ filter: /\/(flags|mode)\// }, ({ kind }) =>
        kind === "entry-point" ? undefined : { path, external: true },
      ),
  };
  await build({ ...common, entryPoints: [source], outbase: ".", outdir: "dist", plugins: [useCore] });
}
