import { checkCount, checkOptions } from "../../internal/arguments.ts";
import { showKind } from "../../internal/quote.ts";
import type { AnyDefinition } from "../types.ts";
import { allowedFlagsOf } from "./allowed.ts";
import { describeInteger, describePatch } from "./json-schema.ts";
import { validatePatch } from "./patch.ts";
import { type JsonSchema, MOST_ISSUES, type Schema, type SchemaIssue, toSchema } from "./standard.ts";
import { chooseWireForm, type SchemaOptions, type Validated, type Wire, type WireChoice } from "./wire.ts";

/**
 * A Standard Schema for flags from outside: a list of names, names text, or an integer or its decimal string.
 * With `as` it takes one of those forms, or a patch, and its types say which. It refuses aliases, since a posted `all`
 * must not grant everything, and any flag outside `only`.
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
export function schemaOf<D extends AnyDefinition, As extends WireChoice = undefined>(
  definition: D,
  options?: SchemaOptions<D, As>,
): Schema<Wire<D, NoInfer<As>>, Validated<D, NoInfer<As>>>;
export function schemaOf(
  definition: AnyDefinition,
  options: SchemaOptions<AnyDefinition> = {},
): Schema<unknown, unknown> {
  checkCount(arguments, 2);
  checkOptions(options, options?.as === "patch" ? ["only", "as", "current"] : ["only", "as"]);
  const allowed = allowedFlagsOf(definition, options);
  if (options.as === "patch") {
    const describe = (): JsonSchema => describePatch(allowed.names);
    return toSchema((input) => validatePatch(definition, allowed, input), describe, describe);
  }
  const form = chooseWireForm(definition, allowed, options.as);

  const validate = (input: unknown): { value: unknown } | { issues: SchemaIssue[] } => {
    if (!form.fits(input)) return { issues: [{ message: `Expected ${form.expected}, not ${showKind(input)}` }] };
    const isList = Array.isArray(input);
    const read = form.readerFor(input);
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

  return toSchema(validate, form.describe, () => describeInteger(definition, allowed.names));
}
