// Run first by `npm test`, `bun test` and `deno task test`, so that each works on a fresh clone.
import process from "node:process";
import { installTools } from "./install.js";
import { environment, run } from "./project.js";

function generatePrismaClient() {
  // Generating needs no schema engine, which Prisma would otherwise download.
  const env = { ...environment(), PRISMA_SCHEMA_ENGINE_BINARY: "/bin/false", CHECKPOINT_DISABLE: "1" };
  run("prisma", ["generate", "--schema", "docs/examples/schema.prisma"], { env, stdio: "pipe" });
}

// Bun loads this file again for each test file that it runs in parallel, and must not rebuild under the others.
if (!process.env.MODEBITS_PREPARED) {
  installTools();
  run("node", ["tools/build.js"]);
  generatePrismaClient();
  process.env.MODEBITS_PREPARED = "true";
}
