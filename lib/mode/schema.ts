import { type Schema, toSchema } from "../flags/index.ts";
import { showKind } from "../internal/quote.ts";
import { MODE_BITS } from "./bits.ts";
import { modeCore } from "./core.ts";
import { describeModeIssue } from "./issues.ts";
import type { Mode } from "./mode.ts";

/** The plain spellings of an octal, a listed and a symbolic mode, which a generated client should send. */
const PATTERN = "^((0o)?0?[0-7]{1,4}|[-dl]?([-r][-w][-xsS]){2}[-r][-w][-xtT]|[ugoa]*=[rwxst]*(,[ugoa]*=[rwxst]*)*)$";

function validate(input: unknown): { value: Mode } | { issues: { message: string }[] } {
  if (typeof input !== "string") {
    return { issues: [{ message: `Expected a mode as text, such as "644", not ${showKind(input)}` }] };
  }
  const mode = modeCore.readText(input);
  if (typeof mode === "number") return { value: mode as Mode };
  const [issue = { kind: "names" } as const] = mode;
  const message =
    issue.kind === "names"
      ? `Expected a mode such as "644", "rw-r--r--" or "u=rw,go=r", not ${showKind(input)}`
      : describeModeIssue(issue, input);
  return { issues: [{ message }] };
}

/**
 * A Standard Schema for a mode, read by `Mode.parse`. It refuses numbers: in JSON or YAML, 644 is a decimal.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { modeSchema } from "modebits";
 *
 * assert.deepEqual(modeSchema["~standard"].validate("644"), { value: 0o644 });
 * assert.ok(modeSchema["~standard"].validate(644).issues);
 * ```
 */
export const modeSchema: Schema<string, Mode> = /* @__PURE__ */ toSchema(
  validate,
  () => ({ type: "string", pattern: PATTERN }),
  () => ({ type: "integer", minimum: 0, maximum: MODE_BITS }),
);
