// Builds dist/ for npm. It must work without the optional peers, which a git install does not have.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { manifest, root, run } from "./project.js";

const sources = Object.values(manifest().exports).flatMap((target) => target.bun ?? []);

rmSync(join(root, "dist"), { recursive: true, force: true });
run("tsc", ["--emitDeclarationOnly", "--noCheck", "--types", ""]);
// Bundled, because Node takes twice as long to import the files one by one; split, so that entry points share code.
run("esbuild", [
  ...sources,
  ...["--bundle", "--splitting", "--format=esm", "--platform=neutral", "--target=es2022", "--packages=external"],
  ...["--outdir=dist", "--outbase=.", "--chunk-names=chunks/[hash]", "--log-level=warning"],
]);
