/**
 * Drizzle column types for flags, and conditions and updates that take the column, so that they survive aliases and
 * joins. Each agrees with the operator of its name, and treats NULL as the empty set.
 *
 * @module
 */
import { type Column, type SQL, sql } from "drizzle-orm";
import type { Layout } from "../../flags/layout/layout.ts";
import type { RemapOptions } from "../../flags/layout/remap.ts";
import type { AnyDefinition, FlagsOf, Input, Patch } from "../../flags/types.ts";
import { type Expressions, templateOf } from "../../sql/expressions.ts";
import { expressionsFor } from "./columns.ts";

export { type DrizzleConfig, type DrizzleOptions, mysqlFlags, pgFlags, sqliteFlags } from "./columns.ts";

/** A column of `pgFlags`, `mysqlFlags` or `sqliteFlags`, in a table, an alias or a subquery. */
export type DrizzleColumn<D extends AnyDefinition> = Column & {
  readonly _: { readonly driverParam: { readonly "~definition": D } };
};

function toSql(column: Column, write: (text: Expressions, c: string) => string): SQL {
  return sql(...templateOf(column, (c) => write(expressionsFor(column), c)));
}

function condition(column: Column, write: (text: Expressions, c: string) => string): SQL<boolean> {
  // When it is selected, drivers give true, 1, 1n or "1".
  return toSql(column, write).mapWith((cell) => Number(cell) === 1);
}

function newValue<T>(column: Column, write: (text: Expressions, c: string) => string): SQL<T> {
  return toSql(column, write).mapWith(column) as SQL<T>;
}

/**
 * The condition that a row has all of `input`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pgTable, QueryBuilder } from "drizzle-orm/pg-core";
 * import { Crud } from "modebits";
 * import { has, pgFlags } from "modebits/drizzle";
 *
 * const grants = pgTable("grants", { may: pgFlags(Crud) });
 * const query = new QueryBuilder().select().from(grants).where(has(grants.may, "update"));
 * assert.match(query.toSQL().sql, /\("grants"."may" & 4\) = 4/);
 * ```
 */
export function has<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<boolean> {
  return condition(column, (text, c) => text.has(c, input));
}

/** The condition that a row has any of `input`. */
export function hasAny<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<boolean> {
  return condition(column, (text, c) => text.hasAny(c, input));
}

/** The condition that a row has none of `input`. */
export function hasNone<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<boolean> {
  return condition(column, (text, c) => text.hasNone(c, input));
}

/** The condition that a row has exactly `input`. */
export function equals<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<boolean> {
  return condition(column, (text, c) => text.equals(c, input));
}

/** The condition that a row has no bit. */
export function isEmpty<D extends AnyDefinition>(column: DrizzleColumn<D>): SQL<boolean> {
  return condition(column, (text, c) => text.isEmpty(c));
}

/** The cell with `input` set, for one atomic update. */
export function add<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<FlagsOf<D>> {
  return newValue(column, (text, c) => text.add(c, input));
}

/** The cell with `input` cleared. */
export function remove<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<FlagsOf<D>> {
  return newValue(column, (text, c) => text.remove(c, input));
}

/** The cell with `input` flipped. */
export function toggle<D extends AnyDefinition>(column: DrizzleColumn<D>, input: NoInfer<Input<D>>): SQL<FlagsOf<D>> {
  return newValue(column, (text, c) => text.toggle(c, input));
}

/** The cell with flags turned on and off. */
export function set<D extends AnyDefinition>(column: DrizzleColumn<D>, patch: NoInfer<Patch<D>>): SQL<FlagsOf<D>> {
  return newValue(column, (text, c) => text.set(c, patch));
}

/** The cell, written under `before`, as the column's definition has it. Run it once. */
export function remap<D extends AnyDefinition>(
  column: DrizzleColumn<D>,
  before: AnyDefinition | Layout,
  options?: RemapOptions,
): SQL<FlagsOf<D>> {
  return newValue(column, (text, c) => text.remap(c, before, options));
}
