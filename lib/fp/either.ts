import { type Either, left, right } from "fp-ts/lib/Either.js";
import type { NonEmptyArray } from "fp-ts/lib/NonEmptyArray.js";
import { toInteger } from "../flags/input/bits.ts";
import { wordsOf } from "../flags/text/names.ts";
import type { AnyDefinition, FlagsOf, ReadOptions } from "../flags/types.ts";
import { ModebitsError } from "../internal/error.ts";
import { attempt } from "../internal/quote.ts";

/** The styles that a definition's `format` and `parse` take. */
export type StyleOf<D extends AnyDefinition> = Parameters<D["format"]>[1];

/** The doors, with bad input as a `Left`. A bad style or option is a bug, and still throws. */
export interface Readers<D extends AnyDefinition> {
  /** Text as a value, or the first error. */
  readonly parse: (text: string, style?: StyleOf<D>, options?: ReadOptions) => Either<ModebitsError, FlagsOf<D>>;
  /** An integer as a value, or the first error. */
  readonly fromBits: (bits: number | bigint | string, options?: ReadOptions) => Either<ModebitsError, FlagsOf<D>>;
  /** As `parse`, with an error for each bad name. */
  readonly parseAll: (
    text: string,
    style?: StyleOf<D>,
    options?: ReadOptions,
  ) => Either<NonEmptyArray<ModebitsError>, FlagsOf<D>>;
  /** As `fromBits`, with an error for each partial mask and one for the unknown bits. */
  readonly fromBitsAll: (
    bits: number | bigint | string,
    options?: ReadOptions,
  ) => Either<NonEmptyArray<ModebitsError>, FlagsOf<D>>;
}

export function toEither<T>(action: () => T): Either<ModebitsError, T> {
  let failure: Either<ModebitsError, T> | undefined;
  const value = attempt(action, (error) => {
    failure = left(error);
  });
  return failure ?? right(value as T);
}

/** Reads the whole; if that fails, `split` may say what each part of the input has wrong with it. */
function gather<T>(
  whole: () => T,
  split: (first: ModebitsError) => ModebitsError[],
): Either<NonEmptyArray<ModebitsError>, T> {
  const result = toEither(whole);
  if (result._tag === "Right") return result;
  const [first = result.left, ...rest] = split(result.left);
  return left([first, ...rest]);
}

export function readersOf<D extends AnyDefinition>(definition: D): Readers<D> {
  const { parse, fromBits, names, flags, all } = definition;

  const eachWord = (text: string, options: ReadOptions | undefined, first: ModebitsError): ModebitsError[] => {
    // After a fault in a grammar such as a listing's, the rest means nothing.
    if (first.position === undefined || first.code === "INVALID_TEXT") return [];
    const errors: ModebitsError[] = [];
    for (const { 0: word, index } of wordsOf(text)) {
      attempt(
        () => parse(word, "names", options),
        ({ code, message }) => errors.push(new ModebitsError(code, message, text, index)),
      );
    }
    return errors;
  };

  const eachMask = (input: unknown, options: ReadOptions | undefined): ModebitsError[] => {
    // What is no integer has no parts, and neither has text, to a definition that refuses it as Mode does.
    const isInteger = attempt(() => fromBits((typeof input === "string" ? "0" : 0) as number)) !== undefined;
    const bits = (isInteger && attempt(() => toInteger(input))) || 0n;
    const errors: ModebitsError[] = [];
    for (const mask of [...names.map((name) => BigInt(flags[name])), ~BigInt(all)]) {
      attempt(
        () => fromBits(bits & mask, options),
        ({ code, message }) => errors.push(new ModebitsError(code, message, input)),
      );
    }
    return errors;
  };

  return {
    parse: (text, style, options) => toEither(() => parse(text, style, options)),
    fromBits: (bits, options) => toEither(() => fromBits(bits as number, options)),
    parseAll: (text, style, options) =>
      gather(
        () => parse(text, style, options),
        (first) => eachWord(text, options, first),
      ),
    fromBitsAll: (bits, options) =>
      gather(
        () => fromBits(bits as number, options),
        () => eachMask(bits, options),
      ),
  };
}
