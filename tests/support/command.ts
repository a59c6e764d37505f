import process from "node:process";
import { defaultAdapter } from "modebits/fs";
import { main } from "../../lib/cli/main.ts";

/** Runs the command in this process, in `cwd`. */
export function modebits(args, { cwd = process.cwd(), adapter = defaultAdapter, ...streams } = {}) {
  const result = { status: 0, stdout: "", stderr: "" };
  const writer = (name) => (text) => {
    result[name] += text;
  };
  const saved = process.cwd();
  process.chdir(cwd);
  try {
    result.status = main(
      args,
      { out: writer("stdout"), err: writer("stderr"), errIsTerminal: false, now: () => 0, ...streams },
      adapter,
    );
  } finally {
    process.chdir(saved);
  }
  return result;
}
