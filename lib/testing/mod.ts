/**
 * fast-check arbitraries for your own property tests. Needs fast-check 4.
 *
 * @module
 */
import * as fc from "fast-check";
import type { AnyFields, FieldsOf } from "../fields/index.ts";
import { type AnyDefinition, coreOf, type FlagsOf, unionOf } from "../flags/index.ts";
import { checkCount } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { Mode, readListing } from "../mode/index.ts";

/**
 * Any valid value of a definition, the empty and the full set among them. It shrinks toward the empty set.
 *
 * @example
 * ```ts
 * import * as fc from "fast-check";
 * import { Crud } from "modebits";
 * import { arbitraryFlags } from "modebits/testing";
 *
 * await fc.assert(fc.property(arbitraryFlags(Crud), (value) => Crud.parse(Crud.format(value)) === value));
 * ```
 */
export function arbitraryFlags<D extends AnyDefinition>(definition: D): fc.Arbitrary<FlagsOf<D>> {
  checkCount(arguments, 1);
  return fc.subarray(coreOf(definition).table.flags.map(({ name }) => name)).map(
    (names) => definition.of(names),
    // The second function turns a value back into its flags, so that fast-check can also shrink the `examples` that a
    // test supplies.
    (value) => {
      if (!definition.isValid(value)) throw new TypeError("Not a value of this definition");
      return definition.toNames(value);
    },
  );
}

/**
 * Any valid value of a definition of fields, choices that have no name among them. It shrinks toward 0.
 *
 * @example
 * ```ts
 * import * as fc from "fast-check";
 * import { defineFields } from "modebits";
 * import { arbitraryFields } from "modebits/testing";
 *
 * const Pixel = defineFields({ red: { mask: 0xf800 }, green: { mask: 0x07e0 }, blue: { mask: 0x001f } });
 * await fc.assert(fc.property(arbitraryFields(Pixel), (value) => Pixel.of(Pixel.toRecord(value)) === value));
 * ```
 */
export function arbitraryFields<F extends AnyFields>(definition: F): fc.Arbitrary<FieldsOf<F>> {
  checkCount(arguments, 1);
  if (typeof definition?.["~layout"] !== "function") {
    fail("INVALID_INPUT", `Expected what defineFields makes, not ${show(definition)}`, definition);
  }
  const parts = definition["~layout"]().map(({ mask, shift, flags }) =>
    (flags ? arbitraryFlags(flags) : fc.bigInt(0n, mask >> shift)).map((bits) => BigInt(bits) << shift),
  );
  return fc.tuple(...parts).map((placed) => definition.fromBits(unionOf(placed)));
}

/**
 * Any of the 4,096 modes. It shrinks toward 0.
 *
 * @example
 * ```ts
 * import * as fc from "fast-check";
 * import { Mode } from "modebits";
 * import { arbitraryMode } from "modebits/testing";
 *
 * await fc.assert(fc.property(arbitraryMode(), (mode) => Mode.parse(Mode.format(mode)) === mode));
 * ```
 */
export function arbitraryMode(): fc.Arbitrary<Mode> {
  checkCount(arguments, 0);
  return arbitraryFlags(Mode);
}

/**
 * Any valid chmod expression, from the whole of GNU's grammar. It shrinks toward `+`, which changes nothing.
 *
 * @example
 * ```ts
 * import * as fc from "fast-check";
 * import { Mode } from "modebits";
 * import { arbitraryExpression, arbitraryMode } from "modebits/testing";
 *
 * await fc.assert(fc.property(arbitraryMode(), arbitraryExpression(), (mode, text) => Mode.isValid(Mode.apply(mode, text))));
 * ```
 */
export function arbitraryExpression(): fc.Arbitrary<string> {
  checkCount(arguments, 0);
  const letters = (alphabet: string, maxLength: number): fc.Arbitrary<string> =>
    fc.string({ unit: fc.constantFrom(...alphabet), maxLength });
  const sequence = (...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> =>
    fc.tuple(...parts).map((texts) => texts.join(""));
  const oneToThree = (item: fc.Arbitrary<string>, separator: string): fc.Arbitrary<string> =>
    fc.array(item, { minLength: 1, maxLength: 3 }).map((texts) => texts.join(separator));
  const mostly = (usual: fc.Arbitrary<string>, rare: fc.Arbitrary<string>): fc.Arbitrary<string> =>
    fc.oneof({ withCrossShrink: true }, { arbitrary: usual, weight: 5 }, { arbitrary: rare, weight: 1 });

  const operator = fc.constantFrom("+", "-", "=");
  // Leading zeros matter: five digits clear a directory's setuid and setgid, and four do not.
  const octal = sequence(
    letters("0", 3),
    arbitraryMode().map((mode) => mode.toString(8)),
  );
  const action = sequence(operator, mostly(letters("rwxXst", 4), fc.constantFrom("u", "g", "o")));
  const clause = mostly(sequence(letters("ugoa", 3), oneToThree(action, "")), sequence(operator, octal));
  // A few expressions, such as -rwxr-xr-x, are listings too, which `Mode.apply` refuses.
  return mostly(oneToThree(clause, ","), octal).filter((text) => typeof readListing(text) !== "number");
}
