// Writing a first rules file.
import { Buffer } from "node:buffer";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Adoption, findRules, loadGit, RULES_MEBIBYTES, upwards } from "../../audit/index.ts";
import { fileError, quote, type Steps, waitFor } from "../../fs/index.ts";
import { fail, ModebitsError } from "../../internal/error.ts";
import { printable } from "../../internal/quote.ts";
import { checkConfig, describeRule } from "../../rules/index.ts";
import { type Context, readArguments, type Syntax } from "../command.ts";
import type { Output } from "../io/output.ts";
import { UsageError } from "../usage.ts";

const SYNTAX: Syntax = {
  usage: ["init"],
  about:
    "Writes a modebits.json in the working directory. In a git repository, its rules pass today, so that only new " +
    "slips fail. Elsewhere they are a few to start from.",
  options: {},
  example: "modebits init && modebits check",
  status: "2 for trouble, or if there are rules already.",
  mostOperands: 0,
};

const FILE = "modebits.json";
const SCHEMA = "./node_modules/modebits/rules.schema.json";

const START = `{
  // These are skipped, with all below them.
  "exclude": [".git", "node_modules"],
  // Each rule that selects an entry applies in order, to the result of the last.
  "rules": [
    // Only the owner may write.
    { "mode": "go-w" },
    // Scripts and programs can be run.
    { "content": ["script", "executable"], "mode": "u+x" }
  ]
}
`;

/** What the working directory's repository needs, or `undefined` if it is in none. */
async function adoptRepository(): Promise<Adoption | undefined> {
  const { findRepository, adopt } = await loadGit();
  const repository = await findRepository(".").catch((error) => {
    // Someone with no repository need not have git either.
    const lacksGit = error instanceof ModebitsError && error.code === "UNSUPPORTED";
    if (!lacksGit || upwards().some((folder) => existsSync(join(folder, ".git")))) throw error;
  });
  return repository ? adopt(repository.git) : undefined;
}

function formatRules({ exclude, rules }: Adoption): string {
  const config = checkConfig({
    ...(existsSync(SCHEMA) && { $schema: SCHEMA }),
    git: true,
    exclude,
    rules: rules.map(({ rule, exceptions }) =>
      exceptions.length > 0 ? { ...rule, except: exceptions.map(({ pattern }) => pattern) } : rule,
    ),
  });
  const text = `${JSON.stringify(config, null, 2)}\n`;
  if (Buffer.byteLength(text) <= RULES_MEBIBYTES << 20) return text;
  fail("TOO_LARGE", `The exceptions would take over ${RULES_MEBIBYTES} MiB: run modebits fix --git first`, FILE);
}

function printExceptions({ rules }: Adoption, output: Output): void {
  const broken = rules.filter(({ exceptions }) => exceptions.length > 0);
  output.line(
    `Wrote ${FILE}, with which the repository passes today. It needs ${broken.length > 0 ? "these exceptions" : "no exceptions"}.`,
  );
  for (const { rule, exceptions } of broken) {
    output.line(`\n${describeRule(rule)}, except`);
    for (const { pattern, count } of exceptions) {
      output.line(`  ${printable(JSON.stringify(pattern))}${count > 1 ? `  (${count} files)` : ""}`);
    }
  }
  if (broken.length > 0) output.line("\nReview them. To mend one, take it out of the file and run modebits fix.");
}

/** `modebits init`. */
export function* initCommand(args: readonly string[], { output }: Context): Steps<number> {
  readArguments(args, SYNTAX);
  const found = findRules(upwards());
  if (found)
    throw new UsageError(`there are rules in ${quote(found.file)} already, which a new file would hide: edit those`);

  const adoption = yield* waitFor(adoptRepository);
  const text = adoption ? formatRules(adoption) : START;
  try {
    writeFileSync(FILE, text, { flag: "wx" });
  } catch (cause) {
    throw fileError("write", FILE, cause);
  }
  if (adoption) printExceptions(adoption, output);
  else
    output.line(
      `Wrote ${FILE} with rules to start from, since this is no git repository. Edit them, and run modebits check.`,
    );
  return 0;
}
