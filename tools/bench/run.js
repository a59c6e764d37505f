// `npm run bench` runs every benchmark; `npm run bench -- operators size` runs those named.
import "../prepare-tests.js";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { choose, root, run } from "../project.js";

const RUNTIMES = {
  node: ["node", "--import", "tsx"],
  bun: ["bun"],
  deno: ["deno", "run", "-A", "--no-check"],
};
const everywhere = Object.entries(RUNTIMES);
const onNode = everywhere.slice(0, 1);

// `.ci/run` installs it. It walks natively once its warning about `node:ffi` is off.
const newestNode = join(root, ".programs/node/bin/node");
const native = { "the newest node": [newestNode, "--disable-warning=ExperimentalWarning", "--import", "tsx"] };
const walking = existsSync(newestNode) ? [...everywhere, ...Object.entries(native)] : everywhere;

const BENCHMARKS = {
  operators: everywhere,
  growth: everywhere,
  discord: everywhere,
  size: onNode,
  startup: onNode,
  tree: walking,
  "walk-floor": walking,
  rules: walking,
  owners: everywhere,
  git: onNode,
  archive: onNode,
  images: onNode,
  readers: onNode,
  memory: onNode,
  sql: onNode,
  overrides: onNode,
};

for (const [name, runtimes] of choose(BENCHMARKS)) {
  for (const [runtime, [command = runtime, ...args]] of runtimes) {
    console.log(`\n== ${name}${runtimes.length > 1 ? `, on ${runtime}` : ""}`);
    run(command, [...args, `tools/bench/${name}.js`]);
  }
}
