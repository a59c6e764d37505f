// Mutation testing of the pure code. It is too slow for CI. `npm run mutate -- fields mode` runs only those parts.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { installTools } from "./install.js";
import { choose, root, run } from "./project.js";

const TARGET = 0.95;

/** Each part's files, and its tests. A mutant ends at its first failure, so the quickest tests come first. */
const PARTS = {
  flags: {
    mutate: [
      "lib/flags/**/*.ts",
      "lib/internal/*.ts",
      "!lib/internal/relative-paths.ts",
      "!lib/flags/{hierarchy,implications,ranking}.ts",
    ],
    tests: `internal/memo internal/spelling flags/built-in flags/integers flags/renamed flags/text flags/operators flags/labels flags/define mode/expression flags/outside flags/form flags/layout flags/enum
      flags/values flags/json-schema flags/mini zod/wire flags/laws`,
  },
  hierarchy: { mutate: ["lib/flags/{hierarchy,implications,ranking}.ts"], tests: "flags/hierarchy" },
  fields: { mutate: ["lib/fields/*.ts"], tests: "fields/define fields/laws" },
  mode: {
    mutate: ["lib/mode/**/*.ts"],
    tests: "mode/expression mode/notation mode/typed flags/built-in flags/integers flags/outside flags/json-schema",
  },
  rules: {
    mutate: ["lib/rules/**/*.ts"],
    tests:
      "rules/compile rules/patterns rules/load rules/content checks/each checks/evidence checks/promises cli/globs cli/rules",
  },
};

installTools();
mkdirSync(join(root, ".scratch"), { recursive: true });
/** @type {string[]} */
const statuses = [];
for (const [name, { mutate, tests }] of choose(PARTS)) {
  const [config, fileName] = [`.scratch/stryker-${name}.json`, `.scratch/mutation-${name}.json`];
  const files = tests.split(/\s+/).map((test) => `./tests/${test}.test.ts`);
  const settings = {
    mutate,
    testRunner: "command",
    commandRunner: { command: `bun --config=tools/unit.bunfig.toml test --bail ${files.join(" ")}` },
    ignorePatterns: ["dist", ".programs", ".scratch"],
    tsconfigFile: "none",
    disableTypeChecks: false,
    plugins: [],
    tempDirName: ".scratch/stryker",
    reporters: ["clear-text", "json"],
    jsonReporter: { fileName },
    concurrency: 2,
    timeoutMS: 3000,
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
