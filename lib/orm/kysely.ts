/**
 * Flag conditions and updates as typed Kysely expressions.
 *
 * @module
 */
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Layout } from "../flags/layout/layout.ts";
import type { RemapOptions } from "../flags/layout/remap.ts";
import type { AnyDefinition, FlagsOf, Input, Patch } from "../flags/types.ts";
import { checkOptions } from "../internal/arguments.ts";
import { fail, show } from "../internal/quote.ts";
import { expressionsOf, templateOf } from "../sql/expressions.ts";
import { type DialectOptions, storageOf } from "../sql/storage.ts";

/** A column's type in a Kysely schema. It is opaque, so that a forgotten `encode` or `decode` does not compile. */
export interface FlagCell<D extends AnyDefinition> {
  /** Exists only in types. */
  readonly "~cell": FlagsOf<D>;
}

/** A reference to a column of flags, such as `eb.ref("u.roles")`. */
export type FlagRef<D extends AnyDefinition> = Expression<FlagCell<D> | null>;

/** The members of `flagColumn`, each taking the column first. */
export interface KyselyFlags<D extends AnyDefinition> {
  /** The condition that a row has all of `input`. */
  readonly has: (column: FlagRef<D>, input: Input<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has any of `input`. */
  readonly hasAny: (column: FlagRef<D>, input: Input<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has none of `input`. */
  readonly hasNone: (column: FlagRef<D>, input: Input<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has exactly `input`. */
  readonly equals: (column: FlagRef<D>, input: Input<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has no bit. */
  readonly isEmpty: (column: FlagRef<D>) => RawBuilder<SqlBool>;
  /** The cell with `input` set. */
  readonly add: (column: FlagRef<D>, input: Input<D>) => RawBuilder<FlagCell<D>>;
  /** The cell with `input` cleared. */
  readonly remove: (column: FlagRef<D>, input: Input<D>) => RawBuilder<FlagCell<D>>;
  /** The cell with `input` flipped. */
  readonly toggle: (column: FlagRef<D>, input: Input<D>) => RawBuilder<FlagCell<D>>;
  /** The cell with flags turned on and off. */
  readonly set: (column: FlagRef<D>, patch: Patch<D>) => RawBuilder<FlagCell<D>>;
  /** The cell, written under `before`, as this definition has it. Run it once. */
  readonly remap: (
    column: FlagRef<D>,
    before: AnyDefinition | Layout,
    options?: RemapOptions,
  ) => RawBuilder<FlagCell<D>>;
  /** A value as a cell. */
  readonly encode: (value: FlagsOf<D>) => FlagCell<D>;
  /** A cell as a value, keeping unknown bits. */
  readonly decode: (cell: FlagCell<D> | null) => FlagsOf<D>;
}

function lift<Args extends unknown[]>(write: (c: string, ...args: Args) => string) {
  return <T>(column: Expression<unknown>, ...args: Args): RawBuilder<T> => {
    // Kysely would bind a bare "roles" as a string, and some databases would read that as 0.
    if (typeof column?.toOperationNode !== "function") {
      fail("INVALID_INPUT", `Expected a column reference such as eb.ref("roles"), not ${show(column)}`, column);
    }
    return sql<T>(...templateOf(column, (c) => write(c, ...args)));
  };
}

/**
 * The conditions and new values for columns that hold one definition's flags.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud } from "modebits";
 * import { kyselyFlags } from "modebits/kysely";
 *
 * const may = kyselyFlags(Crud, { dialect: "postgres" });
 * assert.equal(may.decode(may.encode(Crud.all)), Crud.all);
 * ```
 */
export function kyselyFlags<D extends AnyDefinition>(definition: D, options: DialectOptions): KyselyFlags<D> {
  checkOptions(options, ["dialect", "type", "signBit"]);
  const storage = storageOf(definition, options);
  const text = expressionsOf(definition, storage);
  return Object.freeze<KyselyFlags<D>>({
    has: lift(text.has),
    hasAny: lift(text.hasAny),
    hasNone: lift(text.hasNone),
    equals: lift(text.equals),
    isEmpty: lift(text.isEmpty),
    add: lift(text.add),
    remove: lift(text.remove),
    toggle: lift(text.toggle),
    set: lift(text.set),
    remap: lift(text.remap),
    encode: (value) => storage.encode(value) as unknown as FlagCell<D>,
    decode: storage.decode,
  });
}
