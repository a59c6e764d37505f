import { type Schema, toSchema } from "../flags/input/schema.ts";
import { fail, show } from "../internal/quote.ts";
import { Mode } from "./mode.ts";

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
export const modeSchema: Schema<string, Mode> = /* @__PURE__ */ toSchema((input) =>
  typeof input === "string"
    ? Mode.parse(input)
    : fail("INVALID_INPUT", `Expected a mode as text, such as "644", not ${show(input)}`, input),
);
