import process from "node:process";
import { main } from "../../lib/cli/main.ts";

/** Runs the command in this process, in `cwd`. */
export async function modebits(args, { cwd = process.cwd(), adapter = undefined, ...streams } = {}) {
  const result = { status: 0, stdout: "", stderr: "" };
  const writer = (name) => (text) => {
    result[name] += text;
  };
  const usual = {
    out: writer("stdout"),
    err: writer("stderr"),
    errIsTerminal: () => false,
    usesColour: () => false,
    workspace: () => undefined,
    every: () => () => {},
  };
  const saved = process.cwd();
  process.chdir(cwd);
  try {
    result.status = await main(args, { ...usual, ...streams }, adapter);
    return result;
  } finally {
    process.chdir(saved);
  }
}
