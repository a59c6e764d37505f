// Run first by `npm test`, `bun test` and `deno task test`, so that each works on a fresh clone.
import { installTools } from "./install.js";
import { environment, run } from "./project.js";

installTools();
run("node", ["tools/build.js"]);

// The client for the manual's Prisma recipe. Generating needs no schema engine, which Prisma would otherwise download.
const env = { ...environment(), PRISMA_SCHEMA_ENGINE_BINARY: "/bin/false", CHECKPOINT_DISABLE: "1" };
run("prisma", ["generate", "--schema", "docs/examples/schema.prisma"], { env, stdio: "pipe" });
