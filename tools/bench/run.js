// `npm run bench` runs every benchmark; `npm run bench -- operators size` runs those named.
import "../prepare-tests.js";
import { choose, run } from "../project.js";

const RUNTIMES = { node: ["--import", "tsx"], bun: [], deno: ["run", "-A", "--no-check"] };
const everywhere = Object.entries(RUNTIMES);
const onNode = everywhere.slice(0, 1);
const BENCHMARKS = { operators: everywhere, size: onNode, tree: everywhere, memory: onNode, sql: onNode };

for (const [name, runtimes] of choose(BENCHMARKS)) {
  for (const [command, args] of runtimes) {
    console.log(`\n== ${name}${runtimes.length > 1 ? `, on ${command}` : ""}`);
    run(command, [...args, `tools/bench/${name}.js`]);
  }
}
