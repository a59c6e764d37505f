import type { AnyDefinition, FlagsOf, Input, Patch } from "../../flags/index.ts";
import { checkCount, checkOptions, strictMembers } from "../../internal/arguments.ts";
import { type Plan, planRevoke, planSet, ranksOf } from "../../sql/index.ts";
import { type Cells, cellsOf } from "./cells.ts";
import { changeWithin, checkElements, type Elements, filterWithin } from "./elements.ts";
import { chainable, makeFilters } from "./filters.ts";
import { checkPath, type Filter } from "./paths.ts";
import { type Computation, changeBits, flip, followPlan } from "./updates.ts";

// Not exported, so that a user's declaration files spell it out and need no path into this package.
/** What `within` compares an element's field to. The objects are the driver's `ObjectId`, `UUID` and `Long`. */
type Literal = string | number | bigint | boolean | { toHexString(): string } | { toBigInt(): bigint };

/** The options of `flagField`. */
export interface FieldOptions {
  /** The field, with dots between the names of the documents that it lies in. For an array, see `within`. */
  readonly path: string;
}

/**
 * Makes MongoDB filters and updates for one field. Each member gives the same answer as the operator of the same name,
 * and treats a missing or null field as the empty set. A field that holds no integer matches no filter, and no update
 * changes it.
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
  /**
   * The same field in the elements of the array at `path` that have the values of `match`. A filter asks whether any
   * such element passes, and an update changes each of them. Neither does anything where there is no such element.
   */
  readonly within: (path: string, match: { readonly [field: string]: Literal }) => FlagField<D>;
  /** A value as the driver should be given it. */
  readonly encode: (value: FlagsOf<D>) => FlagsOf<D> extends bigint ? bigint : number;
  /** The driver's cell as a value, keeping unknown bits. */
  readonly decode: (cell: unknown) => FlagsOf<D>;
}

/** The field at `names`, inside each of `arrays`, of which the innermost comes first. */
function makeField<D extends AnyDefinition>(
  definition: D,
  cells: Cells,
  names: readonly string[],
  arrays: readonly Elements[],
): FlagField<D> {
  const ranks = ranksOf(definition);
  const filters = makeFilters(names, cells, ranks);
  const filter = (make: (bits: bigint) => Filter) => (bits: bigint) =>
    chainable(arrays.reduce(filterWithin, make(bits)));
  const update = (compute: Computation): Record<string, unknown>[] => [
    { $set: arrays.reduce(changeWithin, changeBits(names, cells, compute))("$") },
  ];
  const follow = (plan: Plan): Record<string, unknown>[] => {
    cells.checkFits(plan.on);
    return update(followPlan(ranks, plan));
  };
  const withInput =
    <Result>(make: (bits: bigint) => Result) =>
    (input: unknown): Result =>
      make(BigInt(definition.of(input)));

  return strictMembers<FlagField<D>>({
    has: withInput(filter(filters.has)),
    hasAny: withInput(filter(filters.hasAny)),
    hasNone: withInput(filter(filters.hasNone)),
    equals: withInput(filter(filters.equals)),
    isEmpty: () => filter(filters.equals)(0n),
    add: withInput((on) => follow({ expands: false, cleared: 0n, on })),
    remove: withInput((bits) => follow(planRevoke(ranks, bits))),
    toggle: withInput((bits) => update(flip(ranks, cells.checkFits(bits)))),
    set: (patch) => follow(planSet(definition, ranks, patch)),
    within: (path, match) => makeField(definition, cells, names, [...arrays, checkElements(path, match)]),
    encode: cells.encode as FlagField<D>["encode"],
    decode: cells.decode,
  });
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
  checkCount(arguments, 2);
  const cells = cellsOf(definition);
  checkOptions(options, ["path"]);
  return makeField(definition, cells, checkPath("path", options.path), []);
}
