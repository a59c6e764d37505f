import {
  type Arithmetic,
  BITS_OPTIONS,
  type BitsOptions,
  bigints,
  numbers,
  policyOf,
  type Reading,
  type ReadOptions,
  readWithOptions,
  toCore,
  toTable,
  type WithKnownKeys,
} from "../flags/index.ts";
import { checkCount, checkOptions, isRecord, strict, strictMembers } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { type Getter, withShortcut } from "./getter.ts";
import { type FieldIssue, fieldError } from "./issues.ts";
import type { Bits, Field } from "./kinds.ts";
import { admit, bitsOf, toLayout } from "./layout.ts";
import { formatFields, placed, readFields } from "./text.ts";
import type { FieldKey, Fields, FieldsSpec } from "./types.ts";

/** The options of `defineFields` and `defineBigFields`. */
export interface FieldsOptions<Id extends string = string> {
  /** Names the definition in errors, and keeps its values apart from those of another with the same fields. */
  readonly name?: Id;
}

function define<F>(math: Arithmetic<Bits>, spec: unknown, options: FieldsOptions): F {
  checkOptions(options, ["name"]);
  const { name = "" } = options;
  const layout = toLayout(spec, name, math);
  const { fields, all } = layout;
  const byName = new Map<unknown, Field>(fields.map((field) => [field.name, field]));
  // Values are checked by the same code as those of flags, through a definition with one flag that covers all the
  // fields.
  const { checkValue } = toCore(toTable(math, all ? { fields: all } : {}, { name })).operands;

  const orThrow = (reading: Reading<bigint, FieldIssue>, input: unknown): Bits => {
    if (Array.isArray(reading)) throw fieldError(layout, reading[0] as FieldIssue, input);
    return math.from(reading);
  };
  const fieldNamed = (key: unknown): Field => {
    const field = byName.get(key);
    if (field) return field;
    throw fieldError(layout, { kind: "unknown-field", word: typeof key === "string" ? key : show(key) }, key);
  };
  const read = (field: Field, value: Bits): unknown => field.decode(math.from(bitsOf(field, BigInt(value))));
  const get: Getter = strict((value: unknown, key: unknown) => read(fieldNamed(key), checkValue(value)));

  const set = (value: Bits, patch: unknown): Bits => {
    if (!isRecord(patch)) fail("INVALID_INPUT", `Expected an object of fields, not ${show(patch)}`, patch);
    let result = BigInt(value);
    for (const [key, given] of Object.entries(patch)) {
      const field = fieldNamed(key);
      if (given === undefined) continue;
      const bits = placed(field, field.encode(given));
      if (bits === undefined) throw fieldError(layout, { kind: "misfit", field, given }, given);
      result = (result & ~field.mask) | bits;
    }
    return math.from(result);
  };

  const members = strictMembers({
    of: (patch: unknown) => set(math.from(0n), patch === undefined ? {} : patch),
    set: (value: unknown, patch: unknown) => set(checkValue(value), patch),
    toRecord(value: unknown) {
      const checked = checkValue(value);
      return Object.fromEntries(fields.map((field) => [field.name, read(field, checked)]));
    },
    fromBits(input: unknown, readOptions?: BitsOptions) {
      const [policy, bits] = [policyOf(readOptions, BITS_OPTIONS), readWithOptions(input, readOptions, math)];
      return orThrow(Array.isArray(bits) ? bits : admit(layout, bits, policy), input);
    },
    isValid: (x: unknown) => math.isBits(x) && admit(layout, BigInt(x), "reject") === BigInt(x),
    format: (value: unknown) => formatFields(layout, BigInt(checkValue(value))),
    parse: (text: string, readOptions?: ReadOptions) => orThrow(readFields(layout, text, policyOf(readOptions)), text),
    tryParse(text: string, readOptions?: ReadOptions) {
      const reading = readFields(layout, text, policyOf(readOptions));
      return Array.isArray(reading) ? undefined : math.from(reading);
    },
  });
  return Object.freeze({
    names: Object.freeze(fields.map((field) => field.name)),
    get: math === numbers ? withShortcut(fields, get) : get,
    ...members,
    "~layout": () => fields,
  }) as F;
}

/**
 * Describes a 32-bit integer that holds booleans, small numbers, choices and flags side by side.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFields } from "modebits";
 *
 * const Header = defineFields({
 *   response: { bit: 15 },
 *   opcode: { mask: 0x7800, values: { query: 0, status: 2 } },
 *   rcode: { mask: 0x000f },
 * });
 * const header = Header.of({ response: true, opcode: "status" });
 * assert.equal(header, 0x9000);
 * assert.equal(Header.format(Header.set(header, { rcode: 3 })), "response=true opcode=status rcode=3");
 * ```
 */
export function defineFields<const S extends FieldsSpec, const Id extends string = "", Key extends PropertyKey = never>(
  spec: WithKnownKeys<S, Key, FieldKey>,
  options: FieldsOptions<Id> = {},
): Fields<S, NoInfer<Id>> {
  checkCount(arguments, 2);
  return define(numbers, spec, options);
}

/**
 * As {@linkcode defineFields}, for up to 4,096 bits in a bigint. Its numbers are read as bigints too.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineBigFields } from "modebits";
 *
 * const Snowflake = defineBigFields({ time: { mask: (2n ** 42n - 1n) << 22n }, sequence: { mask: 0xfff } });
 * assert.equal(Snowflake.get(Snowflake.of({ time: 5n, sequence: 7 }), "time"), 5n);
 * ```
 */
export function defineBigFields<
  const S extends FieldsSpec,
  const Id extends string = "",
  Key extends PropertyKey = never,
>(spec: WithKnownKeys<S, Key, FieldKey>, options: FieldsOptions<Id> = {}): Fields<S, NoInfer<Id>, bigint> {
  checkCount(arguments, 2);
  return define(bigints, spec, options);
}
