// A definition's values as text, in each style, and back.
import { checkChoice } from "../../internal/arguments.ts";
import { unreadable } from "../../internal/issues.ts";
import { hex } from "../../internal/quote.ts";
import { type BitsReader, type Policy, policyOf } from "../input/bits.ts";
import type { FlagIssue, Reading } from "../issues.ts";
import { unionOf } from "../table/masks.ts";
import type { Table } from "../table/table.ts";
import type { ReadOptions, TextStyle } from "../types.ts";
import type { Glyphs } from "./glyphs.ts";
import { makeTokenizer, type Token } from "./names.ts";

export interface Text<B> {
  readonly tokenize: (text: string) => Token[];
  readonly format: (value: B, style?: TextStyle) => string;
  readonly read: (text: string, style?: TextStyle, options?: ReadOptions) => Reading<B>;
}

function checkStyle(style: unknown): TextStyle {
  return checkChoice("style", style, ["names", "long", "short"]);
}

/** The bits of a word such as `0x40`, which is how kept bits are printed. */
function hexOf({ kind, word }: Token): bigint | undefined {
  return kind === "unknown-flag" && /^0x[\da-f]+$/i.test(word) ? BigInt(word) : undefined;
}

export function textOf<B extends number | bigint>(table: Table<B>, glyphs: Glyphs<B>, bits: BitsReader<B>): Text<B> {
  const { flags, masks, none, all, hasGlyphs } = table;
  const { and, or, without, contains } = table.math;
  const tokenize = makeTokenizer(table);

  const formatNames = (value: B): string => {
    const set = flags.filter(({ mask }) => contains(value, mask));
    const rest = set.reduce((left, { mask }) => without(left, mask), value);
    return [...set.map(({ name }) => name), ...(rest ? [hex(rest)] : [])].join(" | ") || "none";
  };

  const readNames = (text: string, policy: Policy): Reading<B> => {
    const tokens = tokenize(text);
    const issues: FlagIssue[] = [];
    let value = tokens.reduce(
      (sum, token) => (token.kind === "name" ? or(sum, masks.get(token.name) as B) : sum),
      none,
    );
    const whole = BigInt(value) | unionOf(tokens.map((token) => hexOf(token) ?? 0n));
    for (const token of tokens) {
      if (token.kind === "name") continue;
      const written = hexOf(token);
      const admitted = written === undefined ? [token] : bits.admit(written, policy, whole);
      if (Array.isArray(admitted)) issues.push(...admitted.map((issue) => ({ ...issue, position: token.position })));
      else value = or(value, admitted);
    }
    if (issues.length > 0) return issues;
    // An adopted member can have bits that no flag has.
    return policy === "drop" ? and(value, all) : value;
  };

  /** Reads names or glyphs, whichever fits; if nothing does, the issues are those of the likelier one. */
  const readAnyStyle = (text: string, policy: Policy): Reading<B> => {
    // A definition is refused if one of its names reads as glyphs for other flags. So trying glyphs first is safe, and
    // only lets exact glyphs win over a name in another letter case.
    const long = glyphs.read(text, "long");
    if (!Array.isArray(long)) return long;
    const names = readNames(text, policy);
    if (!Array.isArray(names) || names[0]?.kind !== "unknown-flag") return names;
    const short = glyphs.areUnique ? glyphs.read(text, "short") : [];
    if (!Array.isArray(short)) return short;
    const looksLong = names[0].word === text.trim() && flags.some(({ off }) => text.includes(off));
    return looksLong ? long : names;
  };

  return {
    tokenize,
    format(value, style = hasGlyphs ? "long" : "names") {
      const checked = checkStyle(style);
      return checked === "names" ? formatNames(value) : glyphs.format(value, checked);
    },
    read(text, style, options) {
      const issue = unreadable(text);
      if (issue) return [issue];
      const policy = policyOf(options);
      if (style === undefined) return (hasGlyphs ? readAnyStyle : readNames)(text, policy);
      const checked = checkStyle(style);
      return checked === "names" ? readNames(text, policy) : glyphs.read(text, checked);
    },
  };
}
