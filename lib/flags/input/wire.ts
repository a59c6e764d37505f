// The forms that flags take in a request or a response. A schema's `as` option chooses one.
import { checkChoice } from "../../internal/arguments.ts";
import type { AnyDefinition, FlagsOf, NameOf } from "../types.ts";
import type { AllowedFlags, ChangeOptions } from "./allowed.ts";
import { describeAnyForm, describeInteger, describeNames } from "./json-schema.ts";
import type { FlagPatch } from "./patch.ts";
import type { JsonSchema } from "./standard.ts";

/** What `as` may be. */
export type WireChoice = "names" | "integer" | "patch" | undefined;

/** The options of `schemaOf` and `zodFlags`. */
export interface SchemaOptions<D extends AnyDefinition, As extends WireChoice = WireChoice> extends ChangeOptions<D> {
  /**
   * The one form to take: a list of names, or an integer, which for big flags is decimal text. The default is any of
   * those. `"patch"` takes and gives a change for `set`, and is the only one that takes `current`.
   */
  readonly as?: As;
}

/** The type of what a schema takes. */
export type Wire<D extends AnyDefinition, As extends WireChoice> = As extends "names"
  ? NameOf<D>[]
  : As extends "integer"
    ? FlagsOf<D> extends bigint
      ? string
      : number
    : As extends "patch"
      ? FlagPatch<D>
      : readonly string[] | string | number | bigint;

/** The type of what a schema gives. */
export type Validated<D extends AnyDefinition, As extends WireChoice> = As extends "patch" ? FlagPatch<D> : FlagsOf<D>;

export interface WireForm {
  /** Completes the message "Expected …". */
  readonly expected: string;
  /** Whether `input` has this form, whatever flags it names. */
  readonly fits: (input: unknown) => boolean;
  /** The reader for `input`, or for each of its items if it is a list. */
  readonly readerFor: (input: unknown) => AllowedFlags["readText"];
  /** A value that has only known bits, in this form. */
  readonly write: (value: number | bigint) => unknown;
  readonly describe: () => JsonSchema;
}

/** Decimal digits with no zeros in front. Padded digits are more likely hexadecimal or binary. */
const DECIMAL = /^(0|[1-9]\d*)$/;

function isInteger(input: unknown): boolean {
  return typeof input === "string"
    ? /^\d+$/.test(input.trim())
    : typeof input === "number" || typeof input === "bigint";
}

export function chooseWireForm(definition: AnyDefinition, allowed: AllowedFlags, as: WireChoice): WireForm {
  const { names, readText, readInteger } = allowed;
  if (as === undefined) {
    return {
      expected: "a list of names, text or an integer",
      fits: (input) => Array.isArray(input) || typeof input === "string" || isInteger(input),
      readerFor: (input) => (isInteger(input) ? readInteger : readText),
      write: definition.toNames,
      describe: () => describeAnyForm(definition, names),
    };
  }
  if (checkChoice("choice for as", as, ["names", "integer", "patch"]) === "names") {
    return {
      expected: "a list of names",
      fits: Array.isArray,
      readerFor: () => readText,
      write: definition.toNames,
      describe: () => describeNames(names),
    };
  }
  if (typeof definition.none === "number") {
    return {
      expected: "an integer",
      fits: (input) => typeof input === "number",
      readerFor: () => readInteger,
      write: Number,
      describe: () => describeInteger(definition, names),
    };
  }
  // JSON has no bigint, and rounds a number past 53 bits.
  return {
    expected: 'an integer as decimal text, such as "5"',
    fits: (input) => typeof input === "string" && DECIMAL.test(input),
    readerFor: () => (text) => readInteger(text, { radix: 10 }),
    write: String,
    describe: () => ({ type: "string", pattern: DECIMAL.source }),
  };
}
