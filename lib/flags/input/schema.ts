import { checkText } from "../../internal/arguments.ts";
import { attempt, fail, show } from "../../internal/quote.ts";
import { wordsOf } from "../text/names.ts";
import type { AnyDefinition, FlagsOf } from "../types.ts";
import { type OfferOptions, offerOf } from "./allowed.ts";

/** One fault that a schema found. */
export interface SchemaIssue {
  /** What was wrong. */
  readonly message: string;
  /** For an item of a list, its index. */
  readonly path?: readonly number[];
}

/** A Standard Schema, version 1, which tRPC, Hono, TanStack Form and others take as it is. */
export interface Schema<In, Out> {
  /** The standard's one property. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "modebits";
    readonly validate: (
      input: unknown,
    ) => { readonly value: Out; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };
    readonly types?: { readonly input: In; readonly output: Out };
  };
}

/** Runs one check. If that refuses, the fault is noted, and the result is `undefined`. */
type Check = <T>(action: () => T, index?: number) => T | undefined;

/** A schema from a reader that may throw, or may note several faults through `check`. */
export function toSchema<In, Out>(read: (input: unknown, check: Check) => Out): Schema<In, Out> {
  const validate: Schema<In, Out>["~standard"]["validate"] = (input) => {
    const issues: SchemaIssue[] = [];
    const check: Check = (action, index) =>
      attempt(action, ({ message }) => issues.push(index === undefined ? { message } : { message, path: [index] }));
    const value = check(() => read(input, check)) as Out;
    return issues.length > 0 ? { issues } : { value };
  };
  return { "~standard": { version: 1, vendor: "modebits", validate } };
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
  const offer = offerOf(definition, options);
  return toSchema((input, check) => {
    const readText = (text: unknown, index?: number): string[] =>
      [...wordsOf(check(() => checkText(text), index) ?? "")].flatMap(
        ([word]) => check(() => offer.read(word), index) ?? [],
      );

    if (Array.isArray(input)) return definition.of(Array.from(input, readText).flat());
    if (typeof input === "string" && !/^\d+$/.test(input.trim())) return definition.of(readText(input));
    if (!["string", "number", "bigint"].includes(typeof input)) {
      fail("INVALID_INPUT", `Expected a list of names, text or an integer, not ${show(input)}`, input);
    }
    const value = definition.fromBits(input as number);
    for (const name of definition.toNames(value)) check(() => offer.check(name));
    return value;
  });
}
