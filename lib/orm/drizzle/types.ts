import type { Column, Placeholder, SQL, SQLWrapper } from "drizzle-orm";
import type { ExtraConfigColumn } from "drizzle-orm/pg-core";
import type { AnyDefinition, FlagsOf, Input } from "../../flags/index.ts";

/** A column of `pgFlags`, `mysqlFlags` or `sqliteFlags`, in a table, an alias or a subquery. */
export type DrizzleColumn<D extends AnyDefinition> = Column & {
  readonly _: { readonly driverParam: { readonly "~definition": D } };
};

/** A new value or an aggregate. */
export interface FlagSql<D extends AnyDefinition> extends SQL<FlagsOf<D>> {
  /** Exists only in types. */
  readonly "~definition": D;
}

/** Something whose definition is known: a column, or one of our results. */
export type DrizzleCell<D extends AnyDefinition> = DrizzleColumn<D> | FlagSql<D>;

/** SQL that is taken to hold the other side's kind of cell: a placeholder, `sql`…``, or a subquery or its field. */
export type DrizzleExpression<D extends AnyDefinition> =
  | Placeholder
  | (SQL & { readonly "~definition"?: never })
  | SQL.Aliased<FlagsOf<D> | null>
  | (SQLWrapper & {
      readonly _: {
        readonly selectedFields: Record<string, DrizzleColumn<D> | SQL<FlagsOf<D>> | SQL.Aliased<FlagsOf<D>>>;
      };
    });

/** All that fits in the place of an input. */
export type DrizzleInput<D extends AnyDefinition> = Input<D> | DrizzleCell<D> | DrizzleExpression<D>;

/**
 * What may stand for a cell. In a PostgreSQL table's policies, indexes and checks, Drizzle's types forget a column's
 * definition; names are then checked when the code runs.
 */
export type CellArgument<D extends AnyDefinition> = DrizzleCell<D> | ExtraConfigColumn;

/** What may stand for an input. */
export type InputArgument<D extends AnyDefinition> = DrizzleInput<D> | ExtraConfigColumn;

/** The definition of such a column. */
// biome-ignore lint/suspicious/noExplicitAny: a result must fit beside a cell of any definition.
export type Forgotten = any;

/** A condition on a cell and an input. Either side may be any SQL, as long as the other says what it holds. */
export interface DrizzleCondition {
  <D extends AnyDefinition = Forgotten>(
    expression: NoInfer<DrizzleExpression<D>>,
    input: CellArgument<D>,
  ): SQL<boolean>;
  <D extends AnyDefinition = Forgotten>(column: CellArgument<D>, input: NoInfer<InputArgument<D>>): SQL<boolean>;
}

/** A new value, from a cell and an input. */
export interface DrizzleUpdate {
  <D extends AnyDefinition = Forgotten>(expression: NoInfer<DrizzleExpression<D>>, input: CellArgument<D>): FlagSql<D>;
  <D extends AnyDefinition = Forgotten>(column: CellArgument<D>, input: NoInfer<InputArgument<D>>): FlagSql<D>;
}
