import type { Layout } from "../flags/layout/layout.ts";
import type { RemapOptions } from "../flags/layout/remap.ts";
import type { AnyDefinition, FlagsOf, Input, NameOf, Patch } from "../flags/types.ts";
import { checkChoice, checkOptions } from "../internal/arguments.ts";
import { identifier } from "./dialects.ts";
import { expressionsOf } from "./expressions.ts";
import { createIndex } from "./indexes.ts";
import { type Cell, type DialectOptions, storageOf } from "./storage.ts";

/** The options of `flagColumn`. */
export interface ColumnOptions<D extends AnyDefinition> extends DialectOptions {
  /** The column's name. */
  readonly name: string;
  /** Its table, which then qualifies every reference. */
  readonly table?: string | undefined;
  /** For `definition()`. The default is false. */
  readonly nullable?: boolean | undefined;
  /** For `definition()`. The default is the empty set. */
  readonly default?: Input<D> | undefined;
}

/**
 * SQL text about one column. Each member agrees with the operator of its name and treats NULL as the empty set.
 * Conditions are parenthesised and never NULL, so `NOT`, `AND` and `OR` compose.
 */
export interface FlagColumn<D extends AnyDefinition> {
  /** The condition that a row has all of `input`. */
  readonly has: (input: Input<D>) => string;
  /** The condition that a row has any of `input`. */
  readonly hasAny: (input: Input<D>) => string;
  /** The condition that a row has none of `input`. */
  readonly hasNone: (input: Input<D>) => string;
  /** The condition that a row has exactly `input`. */
  readonly equals: (input: Input<D>) => string;
  /** The condition that a row has no bit. */
  readonly isEmpty: () => string;

  /** The cell with `input` set, for one atomic `UPDATE`. */
  readonly add: (input: Input<D>) => string;
  /** The cell with `input` cleared. */
  readonly remove: (input: Input<D>) => string;
  /** The cell with `input` flipped. */
  readonly toggle: (input: Input<D>) => string;
  /** The cell with flags turned on and off. */
  readonly set: (patch: Patch<D>) => string;
  /** The cell, written under `before`, as this column's definition has it. Run it once. */
  readonly remap: (before: AnyDefinition | Layout, options?: RemapOptions) => string;

  /** The column, name and all, for `CREATE TABLE` or `ADD COLUMN`. */
  readonly definition: () => string;
  /** The statement that makes a partial index for one flag. It needs `table`. */
  readonly createIndex: (flag: NameOf<D>) => string;

  /** The same column under a table alias. */
  readonly as: (alias: string) => FlagColumn<D>;
  /** A value as a driver's parameter. */
  readonly encode: (value: FlagsOf<D>) => FlagsOf<D> extends bigint ? bigint : number;
  /** A driver's cell as a value, keeping unknown bits. */
  readonly decode: (cell: Cell) => FlagsOf<D>;
}

/**
 * Describes a column of flags, and writes the SQL for it. The text suits any driver, and has no parameters.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud } from "modebits";
 * import { flagColumn } from "modebits/sql";
 *
 * const may = flagColumn(Crud, { dialect: "postgres", name: "may" });
 * assert.equal(may.has("update"), '("may" IS NOT NULL AND ("may" & 4) = 4)');
 * assert.equal(may.add("update"), '(COALESCE("may", 0) | 4)');
 * ```
 */
export function flagColumn<D extends AnyDefinition>(definition: D, options: ColumnOptions<D>): FlagColumn<D> {
  checkOptions(options, ["dialect", "table", "name", "type", "signBit", "nullable", "default"]);
  const { table, name, nullable = false, default: initial = [] } = options;
  const storage = storageOf(definition, options);
  const sql = expressionsOf(definition, storage);
  const column = identifier(storage.dialect, "name", name);
  const constraint = checkChoice("nullable", nullable, [true, false]) ? "" : " NOT NULL";
  const declaration = `${column} ${storage.sqlType}${constraint} DEFAULT ${storage.encode(definition.of(initial))}`;

  const under = (what: string, qualifier: string): FlagColumn<D> =>
    referredToAs(`${identifier(storage.dialect, what, qualifier)}.${column}`);
  const referredToAs = (c: string): FlagColumn<D> =>
    Object.freeze<FlagColumn<D>>({
      has: (input) => sql.has(c, input),
      hasAny: (input) => sql.hasAny(c, input),
      hasNone: (input) => sql.hasNone(c, input),
      equals: (input) => sql.equals(c, input),
      isEmpty: () => sql.isEmpty(c),
      add: (input) => sql.add(c, input),
      remove: (input) => sql.remove(c, input),
      toggle: (input) => sql.toggle(c, input),
      set: (patch) => sql.set(c, patch),
      remap: (before, changes) => sql.remap(c, before, changes),
      definition: () => declaration,
      createIndex: (flag) => createIndex(definition, storage, table, name, flag),
      as: (alias) => under("the alias", alias),
      encode: storage.encode as FlagColumn<D>["encode"],
      decode: storage.decode,
    });
  return table === undefined ? referredToAs(column) : under("table", table);
}
