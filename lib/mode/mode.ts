import { defineFlags } from "../flags/define.ts";
import type { Flags, ReadOptions } from "../flags/types.ts";
import { checkOptions } from "../internal/arguments.ts";
import { attempt, fail, show } from "../internal/quote.ts";
import { apply, compile } from "./chmod/expression.ts";
import { formatListing } from "./notation/listing.ts";
import { checkStyle, formatOctal, formatSymbolic, type ModeStyle, readMode } from "./notation/notation.ts";
import { fileType, formatStat, fromStat } from "./stat.ts";
import type { ModeDefinition, ModeName, ModeParts } from "./types.ts";

const PARTS = ["other", "group", "user", "special"] as const;

function replace(mode: number, parts: ModeParts): number {
  checkOptions(parts, PARTS);
  return PARTS.reduce((result, part, index) => {
    const digit = parts[part];
    if (digit === undefined) return result;
    if (typeof digit !== "number" || (digit & 7) !== digit) {
      fail("INVALID_INPUT", `Expected a Rights or Special value for ${part}, not ${show(digit)}`, digit);
    }
    return ((result & ~(7 << (3 * index))) | (digit << (3 * index))) >>> 0;
  }, mode);
}

function defineMode(): ModeDefinition {
  const rights = ["user", "group", "other"].flatMap((who) => [`${who}Read`, `${who}Write`, `${who}Execute`]);
  const base = defineFlags(["setuid", "setgid", "sticky", ...rights], { name: "Mode", order: "high-first" });
  const parse = (text: string, style?: ModeStyle, options?: ReadOptions): number =>
    readMode(text, style, () => base.parse(text, "names", options));

  const own = {
    fromBits: (bits: number | bigint, options?: ReadOptions): number =>
      typeof bits === "string"
        ? fail("INVALID_BITS", `Mode.fromBits takes a number; to read the text ${show(bits)}, use Mode.parse`, bits)
        : base.fromBits(bits, options),
    format: (mode: typeof base.all, style: ModeStyle = "listing"): string => {
      if (style === "listing") return formatListing(mode);
      if (checkStyle(style) === "names") return base.format(mode);
      return style === "octal" ? formatOctal(mode) : formatSymbolic(mode);
    },
    parse,
    tryParse: (text: string, style?: ModeStyle, options?: ReadOptions) => attempt(() => parse(text, style, options)),
    fromStat,
    fileType,
    formatStat,
    user: (mode: number): number => (mode >> 6) & 7,
    group: (mode: number): number => (mode >> 3) & 7,
    other: (mode: number): number => mode & 7,
    special: (mode: number): number => (mode >> 9) & 7,
    replace,
    apply,
    compile,
  };
  // The functions above work on plain numbers; the brands are put on here.
  return Object.freeze({ ...base, ...own }) as unknown as ModeDefinition;
}

/**
 * POSIX file modes: every flag operator over the twelve bits, their notations, and the chmod language.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Mode } from "modebits";
 *
 * const mode = Mode.parse("rw-r--r--");
 * assert.equal(mode, 0o644);
 * assert.equal(Mode.has(mode, "otherWrite"), false);
 * assert.equal(Mode.format(Mode.apply(mode, "u+x,go="), "octal"), "0700");
 * ```
 */
export const Mode: ModeDefinition = /* @__PURE__ */ defineMode();

/** A file mode: nine permission bits, and setuid, setgid and sticky. */
export type Mode = Flags<ModeName, "Mode">;
