// What `Mode` has beyond the flag operators, on plain numbers.
import { checkOptions, strict, strictMembers } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { actionsOf, applyActions } from "./chmod/apply.ts";
import { modeCore } from "./core.ts";
import { formatListing } from "./notation/listing.ts";
import { checkStyle, FORMATTERS } from "./notation/notation.ts";
import type { ModeParts } from "./parts.ts";
import { fileType, formatStat, fromStat } from "./stat.ts";

/** The position of each part's lowest bit. */
const PARTS = { other: 0, group: 3, user: 6, special: 9 };
const OCTAL_DIGIT = 0o7;

function replace(mode: number, parts: ModeParts): number {
  checkOptions(parts, Object.keys(PARTS));
  return Object.entries(PARTS).reduce((result, [part, shift]) => {
    const digit = parts[part as keyof ModeParts];
    if (digit === undefined) return result;
    if (typeof digit !== "number" || (digit & OCTAL_DIGIT) !== digit) {
      fail("INVALID_INPUT", `Expected a Rights or Special value for ${part}, not ${show(digit)}`, digit);
    }
    return ((result & ~(OCTAL_DIGIT << shift)) | (digit << shift)) >>> 0;
  }, mode);
}

export function modeOperations(): object {
  const { checkValue } = modeCore.operands;
  const partAt = (shift: number) => (mode: unknown) => (checkValue(mode) >> shift) & OCTAL_DIGIT;
  return strictMembers({
    format(value: unknown, style: unknown): string {
      const mode = checkValue(value);
      if (style === undefined || style === "listing") return formatListing(mode);
      const checked = checkStyle(style);
      return checked === "names" ? modeCore.text.format(mode) : FORMATTERS[checked](mode);
    },
    fromStat,
    fileType,
    formatStat,
    user: partAt(PARTS.user),
    group: partAt(PARTS.group),
    other: partAt(PARTS.other),
    special: partAt(PARTS.special),
    replace: (mode: unknown, parts: ModeParts) => replace(checkValue(mode), parts),
    apply: (mode: unknown, expression: string, context: unknown) =>
      applyActions(actionsOf(expression), checkValue(mode), context),
    compile(expression: string) {
      const actions = actionsOf(expression);
      return strict((mode: unknown, context: unknown) => applyActions(actions, checkValue(mode), context));
    },
  });
}
