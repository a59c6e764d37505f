import type { AnyDefinition, FlagsOf, Input, Patch } from "../../flags/index.ts";
import { checkOneInput, checkOptions } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { patchBits } from "../../sql/index.ts";
import { cellsOf } from "./cells.ts";
import { makeFilters } from "./filters.ts";
import { makeUpdater } from "./updates.ts";

/** The options of `flagField`. */
export interface FieldOptions {
  /** The field, with dots between the names of the documents that it lies in. No array may be on the way. */
  readonly path: string;
}

/**
 * Documents about one field. Each member agrees with the operator of its name, and treats a field that is missing or
 * null as the empty set. A cell that is no integer matches no condition, and is left as it is by every update.
 */
export interface FlagField<D extends AnyDefinition> {
  /** The filter for documents that have all of `input`. */
  readonly has: (input: Input<D>) => Record<string, unknown>;
  /** The filter for documents that have any of `input`. */
  readonly hasAny: (input: Input<D>) => Record<string, unknown>;
  /** The filter for documents that have none of `input`. */
  readonly hasNone: (input: Input<D>) => Record<string, unknown>;
  /** The filter for documents that have exactly `input`. */
  readonly equals: (input: Input<D>) => Record<string, unknown>;
  /** The filter for documents that have no bit. */
  readonly isEmpty: () => Record<string, unknown>;
  /** The atomic update that sets `input`. */
  readonly add: (input: Input<D>) => Record<string, unknown>[];
  /** The atomic update that clears `input`. */
  readonly remove: (input: Input<D>) => Record<string, unknown>[];
  /** The atomic update that flips `input`. */
  readonly toggle: (input: Input<D>) => Record<string, unknown>[];
  /** The atomic update that turns flags on and off. */
  readonly set: (patch: Patch<D>) => Record<string, unknown>[];
  /** A value as the driver should be given it. */
  readonly encode: (value: FlagsOf<D>) => FlagsOf<D> extends bigint ? bigint : number;
  /** The driver's cell as a value, keeping unknown bits. */
  readonly decode: (cell: unknown) => FlagsOf<D>;
}

/** As deep as MongoDB lets documents nest. */
const DEEPEST = 100;

/** A name that starts with $ is an operator, and one of digits is a place in an array. */
function checkPath(path: unknown): string[] {
  const names = typeof path === "string" ? path.split(".", DEEPEST + 1) : [""];
  if (names.length <= DEEPEST && !names.some((name) => /^\d*$|^\$|\0|^__proto__$/.test(name))) return names;
  const expected = "names with dots between them, none of them empty, a number or starting with $";
  fail("INVALID_OPTION", `Expected path to be ${expected}; not ${show(path)}`, path);
}

/**
 * Describes a field of up to 64 flags, and makes the filters and updates for it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud } from "modebits";
 * import { flagField } from "modebits/mongodb";
 *
 * const may = flagField(Crud, { path: "account.may" });
 * assert.equal(may.decode(may.encode(Crud.of("read"))), Crud.of("read"));
 * assert.equal(may.decode(undefined), Crud.none);
 * ```
 */
export function flagField<D extends AnyDefinition>(definition: D, options: FieldOptions): FlagField<D> {
  const cells = cellsOf(definition);
  checkOptions(options, ["path"]);
  const names = checkPath(options.path);
  const filters = makeFilters(names, cells);
  const update = makeUpdater(names, cells);
  const withInput =
    <Result>(make: (bits: bigint) => Result) =>
    (input: unknown, ...rest: unknown[]): Result => {
      checkOneInput(input, ...rest);
      return make(BigInt(definition.of(input)));
    };

  return Object.freeze<FlagField<D>>({
    has: withInput(filters.has),
    hasAny: withInput(filters.hasAny),
    hasNone: withInput(filters.hasNone),
    equals: withInput(filters.equals),
    isEmpty: () => filters.equals(0n),
    add: withInput((bits) => update(~bits, cells.checkFits(bits))),
    remove: withInput((bits) => update(~bits, 0n)),
    toggle: withInput((bits) => update(-1n, cells.checkFits(bits))),
    set(patch, ...rest: unknown[]) {
      checkOneInput(patch, ...rest);
      const { named, on } = patchBits(definition, patch);
      return update(~named, cells.checkFits(on));
    },
    encode: cells.encode as FlagField<D>["encode"],
    decode: cells.decode,
  });
}
