// What `Mode` has beyond the flag operators, on plain numbers.
import { checkNoMore, checkOptions, isCallback, strictMembers } from "../internal/arguments.ts";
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

/** The context that follows `item`. There is none in an array's callback, which gets an index and a list in its place. */
function contextAfter(item: unknown, context: unknown, list: unknown): unknown {
  if (isCallback(item, context, list)) return undefined;
  checkNoMore(context, list, undefined);
  return context;
}

export function modeOperations(): object {
  const { checkValue } = modeCore.operands;
  const partAt = (shift: number) => (mode: unknown) => (checkValue(mode) >> shift) & OCTAL_DIGIT;
  // These are called in hot loops, where `strict` would double their time.
  const hot = {
    format(value: unknown, style: unknown, extra: unknown = undefined, list: unknown = undefined): string {
      checkNoMore(style, extra, list);
      const mode = checkValue(value);
      if (style === undefined || style === "listing") return formatListing(mode);
      const checked = checkStyle(style);
      return checked === "names" ? modeCore.text.format(mode) : FORMATTERS[checked](mode);
    },
    apply(mode: unknown, expression: string, context: unknown, list: unknown = undefined): number {
      const own = contextAfter(expression, context, list);
      return applyActions(actionsOf(expression), checkValue(mode), own);
    },
  };
  const others = strictMembers({
    fromStat,
    fileType,
    formatStat,
    user: partAt(PARTS.user),
    group: partAt(PARTS.group),
    other: partAt(PARTS.other),
    special: partAt(PARTS.special),
    replace: (mode: unknown, parts: ModeParts) => replace(checkValue(mode), parts),
    compile(expression: string) {
      const actions = actionsOf(expression);
      return (mode: unknown, context: unknown, list: unknown = undefined) => {
        const own = contextAfter(mode, context, list);
        return applyActions(actions, checkValue(mode), own);
      };
    },
  });
  return { ...hot, ...others };
}
