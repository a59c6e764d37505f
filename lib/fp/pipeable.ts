import type { AnyDefinition, FlagsOf, Input, NameOf, Patch } from "../flags/index.ts";
import { checkCount, checkNoMore, strictMembers } from "../internal/arguments.ts";
import { makeReaders, type Readers, type StyleOf } from "./either.ts";
import { type Instances, makeInstances } from "./instances.ts";

/** A definition for `pipe`: `pipe(a, difference(b))` is `difference(a, b)`. */
export interface Pipeable<D extends AnyDefinition, Value = FlagsOf<D>> extends Instances<Value>, Readers<D> {
  /** Whether the value holds all of `input`. */
  readonly has: (input: Input<D>) => (value: Value) => boolean;
  /** Whether the value holds any of `input`. */
  readonly hasAny: (input: Input<D>) => (value: Value) => boolean;
  /** Whether the value holds none of `input`. */
  readonly hasNone: (input: Input<D>) => (value: Value) => boolean;
  /** The flags of `input` that the value lacks. */
  readonly missing: (input: Input<D>) => (value: Value) => Value;
  /** Sets `input`. */
  readonly add: (input: Input<D>) => (value: Value) => Value;
  /** Clears `input`. */
  readonly remove: (input: Input<D>) => (value: Value) => Value;
  /** Flips `input`. */
  readonly toggle: (input: Input<D>) => (value: Value) => Value;
  /** Turns flags on and off. */
  readonly set: (patch: Patch<D>) => (value: Value) => Value;

  /** The flags in either. */
  readonly union: (that: Value) => (value: Value) => Value;
  /** The flags in both. */
  readonly intersection: (that: Value) => (value: Value) => Value;
  /** The flags that `that` lacks. */
  readonly difference: (that: Value) => (value: Value) => Value;
  /** The flags in exactly one. */
  readonly symmetricDifference: (that: Value) => (value: Value) => Value;

  /** Whether both hold the same bits. */
  readonly equals: (that: Value) => (value: Value) => boolean;
  /** Whether `that` holds all of the value. */
  readonly isSubsetOf: (that: Value) => (value: Value) => boolean;
  /** Whether the value holds all of `that`. */
  readonly isSupersetOf: (that: Value) => (value: Value) => boolean;
  /** Whether `that` holds all of the value, and more. */
  readonly isProperSubsetOf: (that: Value) => (value: Value) => boolean;
  /** Whether the value holds all of `that`, and more. */
  readonly isProperSupersetOf: (that: Value) => (value: Value) => boolean;
  /** Whether they share no bit. */
  readonly isDisjointFrom: (that: Value) => (value: Value) => boolean;

  /** The flags that the value lacks. */
  readonly complement: (value: Value) => Value;
  /** The value without its unknown bits. */
  readonly known: (value: Value) => Value;
  /** Whether no bit is set. */
  readonly isEmpty: (value: Value) => boolean;
  /** Whether every flag is set. */
  readonly isFull: (value: Value) => boolean;
  /** How many flags are set. */
  readonly count: (value: Value) => number;
  /** The set flags' names. */
  readonly toNames: (value: Value) => NameOf<D>[];
  /** Whether each flag is set. */
  readonly toRecord: (value: Value) => { [Name in NameOf<D>]: boolean };
  /** The value as text. */
  readonly format: (style?: StyleOf<D>) => (value: Value) => string;
}

/** `operator` with its first argument last. */
export function dataLast<Value, Second, Result>(
  operator: (value: Value, second: Second) => Result,
): (second: Second) => (value: Value) => Result {
  return (second) =>
    (value, extra: unknown = undefined, list: unknown = undefined) => {
      checkNoMore(value, extra, list);
      return operator(value, second);
    };
}

/**
 * A definition's operators with the data last, its fp-ts instances, and its readers as `Either`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pipe } from "fp-ts/lib/function.js";
 * import { Crud } from "modebits";
 * import { pipeable } from "modebits/fp";
 *
 * const C = pipeable(Crud);
 * assert.equal(pipe(Crud.all, C.remove("destroy"), C.toggle("create"), C.format()), "read | update");
 * ```
 */
export function pipeable<D extends AnyDefinition>(definition: D): Pipeable<D> {
  checkCount(arguments, 1);
  const readers = makeReaders(definition);
  const { of, complement, known, isEmpty, isFull, count, toNames, toRecord } = definition;
  // The input is resolved once, so a misspelt name throws where it is written.
  const withInput =
    <Result>(operator: (value: FlagsOf<D>, input: FlagsOf<D>) => Result) =>
    (input: Input<D>) =>
      dataLast(operator)(of(input));

  return strictMembers<Pipeable<D>>({
    ...makeInstances(definition),
    ...readers,
    has: withInput(definition.has),
    hasAny: withInput(definition.hasAny),
    hasNone: withInput(definition.hasNone),
    missing: withInput(definition.missing),
    add: withInput(definition.add),
    remove: withInput(definition.remove),
    toggle: withInput(definition.toggle),
    set: dataLast(definition.set),
    union: dataLast(definition.union),
    intersection: dataLast(definition.intersection),
    difference: dataLast(definition.difference),
    symmetricDifference: dataLast(definition.symmetricDifference),
    equals: dataLast(definition.equals),
    isSubsetOf: dataLast(definition.isSubsetOf),
    isSupersetOf: dataLast(definition.isSupersetOf),
    isProperSubsetOf: dataLast(definition.isProperSubsetOf),
    isProperSupersetOf: dataLast(definition.isProperSupersetOf),
    isDisjointFrom: dataLast(definition.isDisjointFrom),
    complement,
    known,
    isEmpty,
    isFull,
    count,
    toNames,
    toRecord: toRecord as Pipeable<D>["toRecord"],
    format: dataLast(definition.format),
  });
}
