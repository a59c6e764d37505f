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

/** A condition on a cell and an input. Either side may be any SQL, as long as the other says what it holds. */
export interface DrizzleCondition {
  /** In a PostgreSQL table's indexes and checks, Drizzle's types forget the definition; names are checked when it runs. */
  (column: ExtraConfigColumn, input: string | readonly string[] | number | bigint | ExtraConfigColumn): SQL<boolean>;
  <D extends AnyDefinition>(expression: NoInfer<DrizzleExpression<D>>, input: DrizzleCell<D>): SQL<boolean>;
  <D extends AnyDefinition>(column: DrizzleCell<D>, input: NoInfer<DrizzleInput<D>>): SQL<boolean>;
}

/** A new value, from a cell and an input. */
export interface DrizzleUpdate {
  <D extends AnyDefinition>(expression: NoInfer<DrizzleExpression<D>>, input: DrizzleCell<D>): FlagSql<D>;
  <D extends AnyDefinition>(column: DrizzleCell<D>, input: NoInfer<DrizzleInput<D>>): FlagSql<D>;
}
