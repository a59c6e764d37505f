// What can be wrong with a mode or a chmod expression, and the error for each.
import { ModebitsError } from "../internal/error.ts";
import { type TextIssue, textError } from "../internal/issues.ts";
import { hex, show } from "../internal/quote.ts";
import { TYPE_BITS } from "./bits.ts";

export type ModeIssue =
  | TextIssue
  /** A change such as `u+x`, where a mode should be. */
  | { readonly kind: "change-as-mode"; readonly position: number }
  /** A listing, where a change should be. */
  | { readonly kind: "listing-as-change" }
  /** Text, where a number should be. */
  | { readonly kind: "text-as-bits" }
  /** Text that has one meaning by the rules, and was most likely meant as `likely`. */
  | { readonly kind: "two-readings"; readonly reason: string; readonly likely: string; readonly position: number };

/** Why text is no mode, for a reader who does not call the library. */
export function describeModeIssue(issue: ModeIssue, input: unknown): string {
  const start = `Cannot parse mode ${show(input)}`;
  switch (issue.kind) {
    case "change-as-mode":
      return `${start}: it must open with an = clause`;
    case "two-readings":
      return `${start}: ${issue.reason}; did you mean ${issue.likely}?`;
    case "listing-as-change":
      return `${show(input)} is a listing, and as an expression would remove bits`;
    case "text-as-bits":
      return `Mode.fromBits takes a number; to read the text ${show(input)}, use Mode.parse`;
    default:
      return textError(issue, input, "mode").message;
  }
}

/** The error for an issue that was found in `input`. */
export function modeError(issue: ModeIssue, input: unknown): ModebitsError {
  const message = describeModeIssue(issue, input);
  switch (issue.kind) {
    case "change-as-mode":
      return new ModebitsError("INVALID_TEXT", `${message}; to change a mode, use Mode.apply`, input, issue.position);
    case "two-readings":
      return new ModebitsError("INVALID_TEXT", message, input, issue.position);
    case "listing-as-change":
      return new ModebitsError("INVALID_TEXT", `${message}: pass it through Mode.parse`, input, 0);
    case "text-as-bits":
      return new ModebitsError("INVALID_BITS", message, input);
    default:
      return textError(issue, input, "mode");
  }
}

/** The error for `bits` of `input` that no mode has. It does not advise dropping them, since they may hold a part of the mode. */
export function foreignBitsError(bits: bigint, input: unknown, position?: number): ModebitsError {
  const advice =
    bits & ~BigInt(TYPE_BITS)
      ? "in Go's FileMode, setuid, setgid and sticky are bits 23, 22 and 20; for a zip's attributes, use Mode.fromStat(attributes >>> 16)"
      : "for a whole st_mode, use Mode.fromStat";
  const message = `Cannot read ${show(input)} as a mode: no mode has the bits ${show(hex(bits))}; ${advice}`;
  return new ModebitsError("UNKNOWN_BITS", message, input, position);
}
