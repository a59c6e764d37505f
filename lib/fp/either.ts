import { type Either, left, right } from "fp-ts/lib/Either.js";
import type { NonEmptyArray } from "fp-ts/lib/NonEmptyArray.js";
import {
  type AnyDefinition,
  type BitsOptions,
  coreOf,
  type FlagIssue,
  type FlagsOf,
  type Reading,
  type ReadOptions,
} from "../flags/index.ts";
import type { ModebitsError } from "../internal/error.ts";

/** The styles that a definition's `format` and `parse` take. */
export type StyleOf<D extends AnyDefinition> = Parameters<D["format"]>[1];

/** `parse` and `fromBits`, with bad input as a `Left`. A bad style or option is a bug, and still throws. */
export interface Readers<D extends AnyDefinition> {
  /** Text as a value, or the first error. */
  readonly parse: (text: string, style?: StyleOf<D>, options?: ReadOptions) => Either<ModebitsError, FlagsOf<D>>;
  /** An integer as a value, or the first error. */
  readonly fromBits: (bits: number | bigint | string, options?: BitsOptions) => Either<ModebitsError, FlagsOf<D>>;
  /** As `parse`, with an error for each bad name. */
  readonly parseAll: (
    text: string,
    style?: StyleOf<D>,
    options?: ReadOptions,
  ) => Either<NonEmptyArray<ModebitsError>, FlagsOf<D>>;
  /** As `fromBits`, with an error for each partial mask and one for the unknown bits. */
  readonly fromBitsAll: (
    bits: number | bigint | string,
    options?: BitsOptions,
  ) => Either<NonEmptyArray<ModebitsError>, FlagsOf<D>>;
}

export function makeReaders<D extends AnyDefinition>(definition: D): Readers<D> {
  const { readText, readBits, toError } = coreOf(definition);
  const firstError = (reading: Reading<number | bigint>, input: unknown): Either<ModebitsError, FlagsOf<D>> =>
    Array.isArray(reading) ? left(toError(reading[0] as FlagIssue, input)) : right(reading);
  const allErrors = (
    reading: Reading<number | bigint>,
    input: unknown,
  ): Either<NonEmptyArray<ModebitsError>, FlagsOf<D>> =>
    Array.isArray(reading)
      ? left(reading.map((issue) => toError(issue, input)) as NonEmptyArray<ModebitsError>)
      : right(reading);

  return {
    parse: (text, style, options) => firstError(readText(text, style, options), text),
    fromBits: (bits, options) => firstError(readBits(bits, options), bits),
    parseAll: (text, style, options) => allErrors(readText(text, style, options), text),
    fromBitsAll: (bits, options) => allErrors(readBits(bits, options), bits),
  };
}
