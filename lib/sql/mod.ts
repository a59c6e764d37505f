/**
 * SQL text for flags in one integer column, on SQLite, PostgreSQL, MySQL and MariaDB. It needs no driver.
 *
 * @module
 */
export { type ColumnOptions, type FlagColumn, type FlagOperand, flagColumn } from "./column.ts";
export type { DialectName } from "./dialects/find.ts";
export type { GeneratedOptions } from "./indexes.ts";
export type { Cell } from "./storage/cells.ts";
export type { ColumnType } from "./storage/shape.ts";
