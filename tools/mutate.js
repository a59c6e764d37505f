// Mutation testing of the pure code. It is too slow for CI. `npm run mutate -- fields modes` runs only those parts.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { installTools } from "./install.js";
import { choose, root, run } from "./project.js";

const TARGET = 0.95;

/** Each part's files in lib/, and its tests. A mutant ends at its first failure, so the quickest tests come first. */
const PARTS = {
  definitions: [
    "flags/{table/*,core,crud,define,issues}.ts",
    "flags/define flags/built-in flags/operators flags/renamed flags/labels flags/text flags/enum flags/outside flags/integers flags/values",
  ],
  operators: [
    "flags/{operators,text}/*.ts",
    "flags/operators flags/text flags/renamed flags/built-in flags/labels flags/enum flags/define flags/outside flags/values flags/laws",
  ],
  mini: ["flags/mini/*.ts", "flags/mini"],
  input: [
    "flags/input/*.ts",
    "flags/outside flags/form flags/integers flags/built-in flags/operators flags/text flags/enum flags/labels zod/wire flags/hierarchy flags/json-schema",
  ],
  enums: ["flags/enum.ts", "flags/enum flags/real-enums"],
  layouts: ["flags/layout/*.ts", "flags/layout flags/hierarchy fields/define"],
  hierarchies: ["flags/{hierarchy,implications,ranking}.ts", "flags/hierarchy flags/layout flags/form flags/overrides"],
  overrides: ["flags/overrides/*.ts", "flags/overrides sql/overrides"],
  fields: ["fields/*.ts", "fields/define fields/laws"],
  modes: [
    "mode/**/*.ts",
    "mode/expression mode/typed mode/notation flags/built-in rules/compile flags/integers flags/outside checks/each flags/json-schema",
  ],
  rules: ["rules/{*,config/*}.ts", "rules/compile rules/verdicts rules/load rules/patterns checks/each"],
  patterns: ["rules/patterns/*.ts", "rules/written-patterns rules/patterns rules/compile rules/load cli/globs"],
  content: ["rules/content/*.ts", "rules/probes rules/content checks/each rules/compile checks/evidence"],
  checks: ["rules/checks/*.ts", "checks/each checks/evidence checks/hooks archive/packages"],
  evidence: ["rules/evidence/*.ts", "rules/uses rules/purpose checks/evidence checks/each checks/hooks"],
};

installTools();
mkdirSync(join(root, ".scratch"), { recursive: true });
/** @type {string[]} */
const statuses = [];
for (const [name, [sources, tests]] of choose(PARTS)) {
  const [config, fileName] = [`.scratch/stryker-${name}.json`, `.scratch/mutation-${name}.json`];
  // Given several files, Bun would choose their order.
  const commands = tests
    .split(" ")
    .map((test) => `bun --config=tools/unit.bunfig.toml test --bail ./tests/${test}.test.ts`);
  const settings = {
    mutate: [`lib/${sources}`],
    testRunner: "command",
    commandRunner: { command: commands.join(" && ") },
    ignorePatterns: ["dist", ".programs", ".scratch"],
    tsconfigFile: "none",
    disableTypeChecks: false,
    plugins: [],
    tempDirName: ".scratch/stryker",
    reporters: ["clear-text", "json"],
    jsonReporter: { fileName },
    concurrency: 2,
    timeoutMS: 1000,
  };
  writeFileSync(join(root, config), JSON.stringify(settings));
  run("stryker", ["run", config]);
  /** @type {{ files: Record<string, { mutants: { status: string }[] }> }} */
  const report = JSON.parse(readFileSync(join(root, fileName), "utf8"));
  statuses.push(...Object.values(report.files).flatMap(({ mutants }) => mutants.map(({ status }) => status)));
}

const killed = statuses.filter((status) => status === "Killed" || status === "Timeout").length;
console.log(
  `The tests kill ${killed} of ${statuses.length} mutants: ${((100 * killed) / statuses.length).toFixed(1)}%`,
);
if (killed < TARGET * statuses.length) process.exitCode = 1;
