// `npm run bench` runs every benchmark; `npm run bench -- operators size` runs those named.
import "./prepare-tests.js";
import { install } from "./install.js";
import { choose, run } from "./project.js";

const node = ["node", "--import", "tsx"];
const everywhere = [node, ["bun"], ["deno", "run", "-A", "--no-check"]];
const BENCHMARKS = { operators: everywhere, size: [node], tree: everywhere, memory: [node], sql: [node] };

install("tests/bench");
for (const name of choose(BENCHMARKS)) {
  for (const [command, ...args] of BENCHMARKS[name]) {
    console.log(`\n== ${name}${BENCHMARKS[name].length > 1 ? `, on ${command}` : ""}`);
    run(command, [...args, `tests/bench/${name}.js`]);
  }
}
