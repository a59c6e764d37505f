// Bundles a command with its assets, and checks the modes of the result:
//   bun run bun-build.ts
import { cp } from "node:fs/promises";
import { fixTree } from "modebits/rules";

await Bun.build({ entrypoints: ["src/cli.ts"], outdir: "dist", target: "bun" });
await cp("assets", "dist/assets", { recursive: true });

const { problems } = await fixTree("dist", {
  // The built-in checks also look for trouble, such as a private key that anyone can read.
  checks: true,
  rules: [{ mode: "go-w" }, { match: "/cli.js", mode: "755" }],
});
for (const { path, reason } of problems) console.error(`dist/${path}: ${reason}`);
if (problems.length > 0) process.exit(1);
