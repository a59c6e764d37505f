// Fields as text: `response=true opcode=status options=a|b`, and last any kept bits as `0x40`.
import type { Policy, Reading } from "../flags/index.ts";
import { syntaxIssue, unreadable } from "../internal/issues.ts";
import { hex } from "../internal/quote.ts";
import type { FieldIssue } from "./issues.ts";
import { type Field, findWord } from "./kinds.ts";
import { admit, bitsOf, type FieldLayout } from "./layout.ts";

export function formatFields({ fields, all }: FieldLayout, value: bigint): string {
  const pairs = fields.map((field) => `${field.name}=${field.print(bitsOf(field, value))}`);
  return [...pairs, ...(value & ~all ? [hex(value & ~all)] : [])].join(" ");
}

/** `bits` shifted to the field's position, or `undefined` if they do not fit in the field. */
export function placed({ mask, shift }: Field, bits: bigint | undefined): bigint | undefined {
  return bits === undefined || (bits << shift) & ~mask ? undefined : bits << shift;
}

/**
 * One `name=value` pair, with white space allowed around `=` and `|`. The second alternative matches any other word.
 */
const ITEM = /([^\s,;=|]+)\s*=\s*([^\s,;=|]+(?:\s*\|\s*[^\s,;=|]+)*)|[^\s,;]+/g;

export function readFields(layout: FieldLayout, text: string, policy: Policy): Reading<bigint, FieldIssue> {
  const issue = unreadable(text);
  if (issue) return [issue];
  const names = layout.fields.map(({ name }) => name);
  const seen = new Set<Field>();
  let value = 0n;
  for (const { 0: item, 1: word, 2: given = "", index: position } of text.matchAll(ITEM)) {
    if (word === undefined) {
      // Bits that a field has must be given by its name, or the two could contradict each other.
      if (!/^0x[\da-f]+$/i.test(item) || BigInt(item) & layout.all) return [syntaxIssue(position, "name=value")];
      value |= BigInt(item);
      continue;
    }
    const field = layout.fields[names.indexOf(findWord(word, names) ?? "")];
    if (!field) return [{ kind: "unknown-field", word, position }];
    if (seen.has(field)) return [{ kind: "repeated-field", field, position }];
    const bits = placed(field, field.scan(given, policy));
    if (bits === undefined) return [{ kind: "misfit", field, given, position }];
    seen.add(field);
    value |= bits;
  }
  return admit(layout, value, policy);
}
