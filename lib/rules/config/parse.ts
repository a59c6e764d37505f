// Reading the text of a rules file. An error gives the line and the column.
import { evaluate, type MemberNode, parse, type ValueNode } from "@humanwhocodes/momoa";
import { fail } from "../../internal/error.ts";
import { printable, show } from "../../internal/quote.ts";
import type { RulesConfig } from "./types.ts";
import { type ConfigIssue, configIssues, type Location } from "./validate.ts";

function failAt(path: string, { line, column, offset }: ValueNode["loc"]["start"], message: string): never {
  fail("INVALID_RULES", `${printable(path)}:${line}:${column}: ${message}`, path, offset);
}

export function parseJson(path: string, text: string): ValueNode {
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

function toData(path: string, node: ValueNode): unknown {
  try {
    return evaluate(node);
  } catch {
    // It recurses, and may run out of stack where the parser did not.
    failAt(path, node.loc.start, "It is nested too deeply: a rule holds only text and lists of text");
  }
}

export function memberKey({ name }: MemberNode): string {
  return name.type === "String" ? name.value : name.name;
}

function findChild(node: ValueNode, key: string | number): { value: ValueNode; loc: ValueNode["loc"] } | undefined {
  if (node.type === "Array") return node.elements[key as number];
  return node.type === "Object" ? node.members.findLast((member) => memberKey(member) === key) : undefined;
}

/** Where a location is written, or else the nearest thing around it. */
function locate(root: ValueNode, at: Location): ValueNode["loc"]["start"] {
  let found = { value: root, loc: root.loc };
  for (const key of at) found = findChild(found.value, key) ?? found;
  return found.loc.start;
}

/** JSON keeps only the last of two equal keys, which would lose the first in silence. */
function* repeatedKeys(node: ValueNode, at: Location): Generator<ConfigIssue> {
  if (node.type === "Array") {
    for (const [index, { value }] of node.elements.entries()) yield* repeatedKeys(value, [...at, index]);
  }
  const seen = new Set<string>();
  for (const member of node.type === "Object" ? node.members : []) {
    const key = memberKey(member);
    if (seen.has(key))
      yield { at: [...at, key], message: `The key ${show(key)} is given twice: merge them, or take one out` };
    // A rule, or a check's choices, is as deep as the file goes; what is deeper is refused for its type.
    if (at.length < 2) yield* repeatedKeys(member.value, [...at, key]);
    seen.add(key);
  }
}

/** Whether the text of a package.json has rules, valid or not. It throws if the text is not JSON. */
export function hasRulesKey(text: string): boolean {
  return text.includes("modebits") && findChild(parseJson("package.json", text), "modebits") !== undefined;
}

/** The rules in a file's text, or `undefined` for a package.json that has none. `path` is only for messages. */
export function parseRules(
  text: string,
  path: string,
  isPackage: boolean,
  warn?: (message: string) => void,
): RulesConfig | undefined {
  const document = parseJson(path, text);
  const members = isPackage && document.type === "Object" ? document.members : [];
  // It is not refused as other repeated keys are, since npm reads such a file too.
  for (const { loc } of members.filter((member) => memberKey(member) === "modebits").slice(0, -1)) {
    warn?.(
      `${printable(path)}:${loc.start.line}: these rules are not used, since the key "modebits" comes again: merge the two`,
    );
  }
  const node = isPackage ? findChild(document, "modebits")?.value : document;
  if (!node) return undefined;
  const config = toData(path, node);
  const [invalid] = configIssues(config, false);
  const [issue] = invalid ? [invalid] : repeatedKeys(node, []);
  return issue ? failAt(path, locate(node, issue.at), issue.message) : (config as RulesConfig);
}
