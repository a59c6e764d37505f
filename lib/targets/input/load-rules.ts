// Reading a rules file.
import { basename } from "node:path";
import { evaluate, type MemberNode, parse, type ValueNode } from "@humanwhocodes/momoa";
import { type PathInput, toPath } from "../../fs/index.ts";
import { fail } from "../../internal/error.ts";
import { printable, show } from "../../internal/quote.ts";
import type { RulesConfig } from "../../rules/index.ts";
import { type ConfigIssue, configIssues, type Location } from "../../rules/index.ts";
import { readBounded } from "./read-bounded.ts";
import { decodeSaved } from "./saved-text.ts";

const MOST_MEBIBYTES = 1;

function failAt(path: string, { line, column, offset }: ValueNode["loc"]["start"], message: string): never {
  fail("INVALID_RULES", `${printable(path)}:${line}:${column}: ${message}`, path, offset);
}

function parseFile(path: string): ValueNode {
  const text = decodeSaved(readBounded(path, MOST_MEBIBYTES));
  try {
    return parse(text, { mode: "jsonc", allowTrailingCommas: true }).body;
  } catch (error) {
    const { line = 1, column = 1, offset = 0 } = Object(error);
    const [found] = text.slice(offset);
    const what = error instanceof RangeError ? "It is nested too deeply" : `Unexpected ${found ? show(found) : "end"}`;
    failAt(
      path,
      { line, column, offset },
      `${what}: write JSON, with double quotes; comments and trailing commas are fine`,
    );
  }
}

function dataOf(path: string, node: ValueNode): unknown {
  try {
    return evaluate(node);
  } catch {
    // It recurses, and may run out of stack where the parser did not.
    failAt(path, node.loc.start, "It is nested too deeply: a rule holds only text and lists of text");
  }
}

function keyOf({ name }: MemberNode): string {
  return name.type === "String" ? name.value : name.name;
}

function childOf(node: ValueNode, key: string | number): { value: ValueNode; loc: ValueNode["loc"] } | undefined {
  if (node.type === "Array") return node.elements[key as number];
  return node.type === "Object" ? node.members.findLast((member) => keyOf(member) === key) : undefined;
}

/** Where a location is written, or else the nearest thing around it. */
function startOf(root: ValueNode, at: Location): ValueNode["loc"]["start"] {
  let found = { value: root, loc: root.loc };
  for (const key of at) found = childOf(found.value, key) ?? found;
  return found.loc.start;
}

/** JSON keeps only the last of two equal keys, which would lose the first in silence. */
function* repeatedKeys(node: ValueNode, at: Location): Generator<ConfigIssue> {
  if (node.type === "Array") {
    for (const [index, { value }] of node.elements.entries()) yield* repeatedKeys(value, [...at, index]);
  }
  const seen = new Set<string>();
  for (const member of node.type === "Object" ? node.members : []) {
    const key = keyOf(member);
    if (seen.has(key))
      yield { at: [...at, key], message: `The key ${show(key)} is given twice: merge them, or take one out` };
    // A rule is as deep as rules go; what is deeper is refused for its type.
    if (at.length < 2) yield* repeatedKeys(member.value, [...at, key]);
    seen.add(key);
  }
}

/** A file's rules, or `undefined` for a package.json that has none. */
export function readRules(path: string): RulesConfig | undefined {
  const document = parseFile(path);
  const node = basename(path) === "package.json" ? childOf(document, "modebits")?.value : document;
  if (!node) return undefined;
  const config = dataOf(path, node);
  const [invalid] = configIssues(config, false);
  const [issue] = invalid ? [invalid] : repeatedKeys(node, []);
  return issue ? failAt(path, startOf(node, issue.at), issue.message) : (config as RulesConfig);
}

/**
 * Reads and checks a rules file, or the `"modebits"` key of a `package.json`. An error names the file and the line.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { loadRules } from "modebits/rules";
 *
 * writeFileSync("modebits.json", '{ "rules": [{ "mode": 644 }] }');
 * assert.throws(() => loadRules("modebits.json"), /modebits.json:1:15: The number 644 is decimal/);
 * ```
 */
export function loadRules(file: PathInput): RulesConfig {
  const path = toPath(file);
  return (
    readRules(path) ??
    failAt(path, { line: 1, column: 1, offset: 0 }, 'There is no "modebits" key: add one with the rules')
  );
}
