// The definition of a mode's twelve bits, with the readers of its notations in the place of the usual ones.
import { builtInTable, type Core, type FlagIssue, policyOf, toCore } from "../flags/index.ts";
import { foreignBitsError, type ModeIssue, modeError } from "./issues.ts";
import { type ModeStyle, readMode, unwrap } from "./notation/notation.ts";

/** An issue with a mode's names, or with anything else about it. */
export type AnyModeIssue = ModeIssue | { readonly kind: "names"; readonly issue: FlagIssue };

function guardValue(value: unknown): string | undefined {
  if (typeof value === "string") return "its digits may be octal, so read text with Mode.parse";
  return typeof value === "object" && value && "mode" in value ? "read a stat with Mode.fromStat" : undefined;
}

function makeCore(): Core<number, AnyModeIssue, ModeStyle> {
  const table = builtInTable("Mode", [
    ["setuid", 0o4000, "Setuid"],
    ["setgid", 0o2000, "Setgid"],
    ["sticky", 0o1000, "Sticky"],
    ["userRead", 0o400, "User read"],
    ["userWrite", 0o200, "User write"],
    ["userExecute", 0o100, "User execute"],
    ["groupRead", 0o040, "Group read"],
    ["groupWrite", 0o020, "Group write"],
    ["groupExecute", 0o010, "Group execute"],
    ["otherRead", 0o004, "Other read"],
    ["otherWrite", 0o002, "Other write"],
    ["otherExecute", 0o001, "Other execute"],
  ]);
  const base = toCore(table, guardValue);
  const tagged = (reading: number | FlagIssue[]): number | AnyModeIssue[] =>
    typeof reading === "number" ? reading : reading.map((issue) => ({ kind: "names", issue }));
  return {
    ...base,
    readBits(input, options) {
      // Refuses `radix` too, which would not make a decimal 644 octal.
      policyOf(options);
      return typeof input === "string" ? [{ kind: "text-as-bits" }] : tagged(base.readBits(input, options));
    },
    readText(text, style, options) {
      // Only names use the options, but a wrong one is refused in every notation.
      policyOf(options);
      const mode = readMode(text, style);
      if (mode === undefined) return tagged(base.readText(withoutQuotes(text), "names", options));
      return typeof mode === "number" ? mode : [mode];
    },
    toError(issue, input) {
      if (issue.kind !== "names") return modeError(issue, input);
      const { issue: inner } = issue;
      return inner.kind === "unknown-bits"
        ? foreignBitsError(inner.bits, input, inner.position)
        : base.toError(inner, input);
    },
  };
}

/** `text` with spaces for the quotes around it, so that positions stay as they were. */
function withoutQuotes(text: string): string {
  const body = unwrap(text);
  return " ".repeat(text.indexOf(body)) + body;
}

export const modeCore: Core<number, AnyModeIssue, ModeStyle> = /* @__PURE__ */ makeCore();
