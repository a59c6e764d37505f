import { showKind } from "../../internal/quote.ts";
import type { AnyDefinition, FlagsOf } from "../types.ts";
import { allowedFlagsOf, type OfferOptions } from "./allowed.ts";
import { describeInput, describeInteger } from "./json-schema.ts";
import { type Schema, type SchemaIssue, toSchema } from "./standard.ts";

/** A client learns nothing from more, and each costs time and memory. */
const MOST_ISSUES = 100;

function isInteger(input: unknown): boolean {
  return typeof input === "string"
    ? /^\d+$/.test(input.trim())
    : typeof input === "number" || typeof input === "bigint";
}

/**
 * A Standard Schema for flags from outside: a list of names, names text, or an integer or its decimal string.
 * It refuses aliases, since a posted `all` must not grant everything, and any flag outside `only`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud, schemaOf } from "modebits";
 *
 * const { validate } = schemaOf(Crud, { only: ["read", "update"] })["~standard"];
 * assert.deepEqual(validate(["read", "update"]), { value: 5 });
 * assert.deepEqual(validate(["read", "destroy"]).issues?.[0]?.path, [1]);
 * ```
 */
export function schemaOf<D extends AnyDefinition>(
  definition: D,
  options: OfferOptions<D> = {},
): Schema<readonly string[] | string | number | bigint, FlagsOf<D>> {
  const allowed = allowedFlagsOf(definition, options);

  const validate = (input: unknown): { value: FlagsOf<D> } | { issues: SchemaIssue[] } => {
    const isList = Array.isArray(input);
    if (!isList && typeof input !== "string" && !isInteger(input)) {
      return { issues: [{ message: `Expected a list of names, text or an integer, not ${showKind(input)}` }] };
    }
    const read = isInteger(input) ? allowed.readInteger : allowed.readText;
    const names = new Set<string>();
    const issues: SchemaIssue[] = [];
    for (const [index, item] of (isList ? input : [input]).entries()) {
      for (const found of read(item)) {
        if (typeof found === "string") names.add(found);
        else issues.push({ message: allowed.toError(found, item).message, ...(isList && { path: [index] }) });
        if (issues.length === MOST_ISSUES) return { issues };
      }
    }
    return issues.length > 0 ? { issues } : { value: definition.of(names) };
  };

  return toSchema(
    validate,
    () => describeInput(definition, allowed.names),
    () => describeInteger(definition, allowed.names),
  );
}
