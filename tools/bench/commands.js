import { join } from "node:path";
import { project } from "../../tests/support/files.ts";

/** The words that start the command on each runtime. */
export const COMMANDS = {
  node: ["node", join(project, "dist/cli.js")],
  bun: ["bun", join(project, "dist/cli.js")],
  deno: ["deno", "run", "-A", join(project, "dist/cli.js")],
};
