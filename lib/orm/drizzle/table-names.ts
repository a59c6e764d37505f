// Before 1.0, Drizzle changes the table's name in front of the columns of an expression, in two ways. Either can make a
// condition compare a column with itself, which is always true.
import { Column, getTableName, is, SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { ColumnPlace, Template } from "../../sql/index.ts";

/** Where Drizzle keeps the name that a table has behind any alias, and its schema. */
const ORIGINAL_NAME = Symbol.for("drizzle:OriginalName");
const SCHEMA = Symbol.for("drizzle:Schema");

export function placeOf({ table, name }: Column): ColumnPlace {
  return { schema: Reflect.get(table, SCHEMA), table: getTableName(table), name };
}

function columnsIn(chunk: unknown): Column[] {
  if (is(chunk, SQL)) return chunk.queryChunks.flatMap(columnsIn);
  return is(chunk, Column) ? [chunk] : [];
}

/** Whether two columns cannot be in one row. Two names for one table may mean one row, if the columns differ. */
function areInDifferentRows(a: Column, b: Column): boolean {
  if (Reflect.get(a.table, ORIGINAL_NAME) !== Reflect.get(b.table, ORIGINAL_NAME)) return true;
  return a.name === b.name && getTableName(a.table) !== getTableName(b.table);
}

/** A template as SQL in which each column keeps its own table's name. */
export function keepTableNames(template: Template<SQLWrapper>): SQL {
  const expression = sql(...template);
  const columns = [...new Set(columnsIn(expression))];
  // A relational query moves every column that it finds to its own table. It does not look inside a wrapper.
  const spansRows = columns.some((a) => columns.some((b) => areInDifferentRows(a, b)));
  const inner: SQLWrapper = spansRows ? { getSQL: () => expression, shouldOmitSQLParens: () => true } : expression;
  // A select from one table drops the table's name from each column, but only at the top level of an expression.
  return sql`${inner}`;
}
