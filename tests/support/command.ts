import process from "node:process";
import { loadAllCommands, main } from "../../lib/cli/main.ts";
import { run, runSync } from "../../lib/fs/steps.ts";

await loadAllCommands();

/** Goes to `cwd`, and gives the command's steps, the result that they fill in, and the way back. */
function prepare(args, { cwd = process.cwd(), adapter = undefined, ...streams } = {}) {
  const result = { status: 0, stdout: "", stderr: "" };
  const writer = (name) => (text) => {
    result[name] += text;
  };
  const saved = process.cwd();
  process.chdir(cwd);
  const usual = {
    out: writer("stdout"),
    err: writer("stderr"),
    errIsTerminal: () => false,
    usesColour: () => false,
    now: () => 0,
  };
  return { steps: main(args, { ...usual, ...streams }, adapter), result, leave: () => process.chdir(saved) };
}

/** Runs the command in this process, in `cwd`. */
export function modebits(args, options = {}) {
  const { steps, result, leave } = prepare(args, options);
  try {
    return Object.assign(result, { status: runSync(steps) });
  } finally {
    leave();
  }
}

/** As `modebits`, for a command that runs git. */
export async function modebitsAsync(args, options = {}) {
  const { steps, result, leave } = prepare(args, options);
  try {
    return Object.assign(result, { status: await run(steps) });
  } finally {
    leave();
  }
}
