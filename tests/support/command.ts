import process from "node:process";
import { main } from "../../lib/cli/main.ts";
import { runSync } from "../../lib/fs/steps.ts";

/** Runs the command in this process, in `cwd`. */
export function modebits(args, { cwd = process.cwd(), adapter = undefined, ...streams } = {}) {
  const result = { status: 0, stdout: "", stderr: "" };
  const writer = (name) => (text) => {
    result[name] += text;
  };
  const saved = process.cwd();
  process.chdir(cwd);
  try {
    result.status = runSync(
      main(
        args,
        {
          out: writer("stdout"),
          err: writer("stderr"),
          errIsTerminal: false,
          usesColour: () => false,
          now: () => 0,
          ...streams,
        },
        adapter,
      ),
    );
  } finally {
    process.chdir(saved);
  }
  return result;
}
