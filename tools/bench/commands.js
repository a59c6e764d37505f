import assert from "node:assert/strict";
import { join } from "node:path";
import { execute, project } from "../../tests/support/files.ts";
import { environment } from "../project.js";
import { race } from "./race.js";

/** The words that start the command on each runtime. */
export const COMMANDS = {
  node: ["node", join(project, "dist/cli.js")],
  bun: ["bun", join(project, "dist/cli.js")],
  deno: ["deno", "run", "-A", join(project, "dist/cli.js")],
};

/** The same for a shell, as pairs of a runtime's name and the text. */
export const COMMAND_LINES = Object.entries(COMMANDS).map(([name, words]) => [name, words.join(" ")]);

/** Gives a function that runs a bash script in `cwd`. The script must succeed, and the function gives its output. */
export function shellIn(cwd) {
  return (script) => {
    const { status, stdout, stderr } = execute("bash", ["-ec", script], { cwd, env: environment() });
    assert.equal(status, 0, stderr);
    return stdout;
  };
}

/** For each runtime: its name, the time that `work` takes with its command, and the time of `peer`. */
export async function raceRuntimes(peer, work, after) {
  const ours = COMMAND_LINES.map(([name, command]) => [name, () => work(command)]);
  const times = await race({ peer, ...Object.fromEntries(ours) }, [0], { rounds: 5, after });
  return COMMAND_LINES.map(([name]) => [name, times[name], times.peer]);
}

/** For each runtime: its name, and its command's peak memory in MB while `work` runs that through `sh`. */
export function measurePeaks(sh, work) {
  return COMMAND_LINES.map(([name, command]) => {
    work(`command time -qf %M -o peak ${command}`);
    return [name, (Number(sh("cat peak")) * 1024) / 1e6];
  });
}
