/**
 * Drizzle column types for flags, with conditions and updates on them. Each function takes the column as its first
 * argument, so it works through aliases and joins. It gives the same answer as the operator of the same name, and
 * treats NULL as the empty set.
 *
 * @module
 */
import { aliasedTableColumn, type Column, isSQLWrapper, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type {
  AnyDefinition,
  FlagsOf,
  Hierarchy,
  Layout,
  NameOf,
  Override,
  OverrideOptions,
  Patch,
  RemapOptions,
} from "../../flags/index.ts";
import { checkChoice, checkCount, strict } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import {
  type Expressions,
  type GeneratedOptions,
  generatedColumn as generatedFrom,
  type Mark,
  makeTemplate,
  type Operand,
  readRecipe,
  type Template,
  templateOfRecipe,
  templateWithInput,
  toTemplate,
  type WithInput,
} from "../../sql/index.ts";
import { decodesWith, isSelectedAsText, kindOf, makeDecoder, operandOf, recipes, toText } from "./operands.ts";
import { keepTableNames } from "./table-names.ts";
import type {
  CellArgument,
  DrizzleCell,
  DrizzleColumn,
  DrizzleCondition,
  DrizzleExpression,
  DrizzleUpdate,
  FlagSql,
  Forgotten,
  InputArgument,
} from "./types.ts";

export { type DrizzleConfig, type DrizzleOptions, mysqlFlags, pgFlags, sqliteFlags } from "./columns.ts";
export type {
  DrizzleCell,
  DrizzleColumn,
  DrizzleCondition,
  DrizzleExpression,
  DrizzleInput,
  DrizzleUpdate,
  FlagSql,
} from "./types.ts";

/**
 * Checks `cell`, and gives what kind of flags it holds and the operand for it. If `cell` is plain SQL, the kind is
 * taken from `other`.
 */
function checkCell(cell: unknown, other?: unknown): [Expressions, Operand<SQLWrapper>] {
  const kind = kindOf(cell) ?? kindOf(other);
  const operand = kind && operandOf(cell, kind);
  if (operand) return [kind, operand];
  fail(
    "INVALID_INPUT",
    `Expected a column of pgFlags, mysqlFlags or sqliteFlags, not ${show(Object(cell).name ?? cell)}`,
    cell,
  );
}

/** Makes a result from its text. */
type Finish<Result> = (template: Template<SQLWrapper>, kind: Expressions) => Result;

/** What drivers give for a condition that is selected. */
const ANSWERS = [true, false, 1, 0, 1n, 0n, "1", "0"];

function isTrue(cell: unknown): boolean {
  return Number(cell) === 1;
}

const condition: Finish<SQL<boolean>> = (template) => keepTableNames(template).mapWith(isTrue);

// Its type depends on the caller's definition, which the public signatures give.
const newValue: Finish<never> = (template, kind) => {
  const cell = keepTableNames(template);
  return (isSelectedAsText(kind) ? toText(kind, cell) : cell).mapWith(makeDecoder(kind)) as never;
};

function write<Result>(
  finish: Finish<Result>,
  cell: unknown,
  text: (kind: Expressions, c: string, mark: Mark<SQLWrapper>) => string,
): Result {
  const [kind, operand] = checkCell(cell);
  return finish(
    makeTemplate(kind, operand, (c, mark) => text(kind, c, mark)),
    kind,
  );
}

function withInput<Result>(finish: Finish<Result>, member: WithInput): (cell: unknown, input: unknown) => Result {
  return strict((cell: unknown, input: unknown) => {
    const [kind, operand] = checkCell(cell, input);
    return finish(templateWithInput(kind, kind[member], [operand, operandOf(input, kind)], input), kind);
  });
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
export const has: DrizzleCondition = /* @__PURE__ */ withInput(condition, "has");

/** The condition that a row has any of `input`. */
export const hasAny: DrizzleCondition = /* @__PURE__ */ withInput(condition, "hasAny");

/** The condition that a row has none of `input`. */
export const hasNone: DrizzleCondition = /* @__PURE__ */ withInput(condition, "hasNone");

/** The condition that a row has exactly `input`. */
export const equals: DrizzleCondition = /* @__PURE__ */ withInput(condition, "equals");

/** The condition that a row has no bit. */
export function isEmpty<D extends AnyDefinition>(column: CellArgument<D>): SQL<boolean> {
  checkCount(arguments, 1);
  return write(condition, column, (kind, c) => kind.isEmpty(c));
}

/** The condition for `check()`: no unknown bit, and no part of a multi-bit flag. Retired bits pass. */
export function constraint<D extends AnyDefinition>(column: CellArgument<D>): SQL<boolean> {
  checkCount(arguments, 1);
  return write(condition, column, (kind, c) => kind.constraint(c));
}

/** The column's value with `input` added, for an atomic update. */
export const add: DrizzleUpdate = /* @__PURE__ */ withInput(newValue, "add");

/** The column's value with `input` removed. */
export const remove: DrizzleUpdate = /* @__PURE__ */ withInput(newValue, "remove");

/** The column's value with each flag of `input` flipped. */
export const toggle: DrizzleUpdate = /* @__PURE__ */ withInput(newValue, "toggle");

/** The column's value with flags turned on and off, as in `{ editor: true, writer: false }`. */
export function set<D extends AnyDefinition = Forgotten>(
  column: CellArgument<D>,
  patch: NoInfer<Patch<D>>,
): FlagSql<D> {
  checkCount(arguments, 2);
  return write(newValue, column, (kind, c) => kind.set(c, patch));
}

/**
 * Converts a value that was stored under the layout `before` to the column's definition. Run it only once on each row.
 */
export function remap<D extends AnyDefinition = Forgotten>(
  column: CellArgument<D>,
  before: AnyDefinition | Layout,
  options?: RemapOptions,
): FlagSql<D> {
  checkCount(arguments, 3);
  return write(newValue, column, (kind, c) => kind.remap(c, before, options));
}

/** The column's value with every flag that it implies added. The default `hierarchy` is the column's own. */
export function expand<D extends AnyDefinition = Forgotten>(
  column: CellArgument<D>,
  hierarchy?: NoInfer<Hierarchy<D>>,
): FlagSql<D> {
  checkCount(arguments, 2);
  return write(newValue, column, (kind, c) => kind.expand(c, hierarchy));
}

/** The `remove` of `hierarchy`, for a column that was made from the plain flags. */
export function revoke<D extends AnyDefinition>(
  cell: NoInfer<CellArgument<D> | DrizzleExpression<D>>,
  hierarchy: Hierarchy<D>,
  input: NoInfer<InputArgument<D>>,
): FlagSql<D> {
  checkCount(arguments, 3);
  const [kind, operand] = checkCell(cell, input);
  const text = (c: string, taken: unknown): string => kind.revoke(c, hierarchy, taken);
  return newValue(templateWithInput(kind, text, [operand, operandOf(input, kind)], input), kind);
}

function checkSql(input: unknown): SQLWrapper {
  return isSQLWrapper(input)
    ? input
    : fail("INVALID_INPUT", `Expected a column or sql\`…\`, not ${show(input)}`, input);
}

/** The column's value with each named flag set from a boolean column. NULL counts as false. */
export function fromBooleans<D extends AnyDefinition = Forgotten>(
  column: CellArgument<D>,
  columns: NoInfer<{ readonly [Name in NameOf<D>]?: SQLWrapper }>,
): FlagSql<D> {
  checkCount(arguments, 2);
  return write(newValue, column, (kind, c, mark) =>
    kind.fromBooleans(c, columns, (test) => `(${mark(checkSql(test))})`),
  );
}

/**
 * The column's value after layers of allows and denies, as `applyOverrides` of "modebits" gives it. To start from other
 * SQL, such as a placeholder, wrap that in `at`.
 */
export function applyOverrides<D extends AnyDefinition = Forgotten>(
  column: CellArgument<D>,
  overrides: NoInfer<readonly (Override<D, InputArgument<D>> | null)[]>,
  options?: NoInfer<OverrideOptions<D>>,
): FlagSql<D> {
  checkCount(arguments, 3);
  const [kind, operand] = checkCell(column);
  const recipe = readRecipe(kind, operand, [overrides, options], (side) => operandOf(side, kind));
  const result: FlagSql<D> = newValue(templateOfRecipe(kind, recipe), kind);
  recipes.set(result, recipe);
  return result;
}

/** The set flags' names as text, in declaration order, with commas between them. */
export function toNames<D extends AnyDefinition>(column: CellArgument<D>): SQL<string> {
  checkCount(arguments, 1);
  const [kind, operand] = checkCell(column);
  return keepTableNames(makeTemplate(kind, operand, (c, _, origin) => kind.toNames(c, origin))).mapWith(String);
}

/**
 * A value for `column`, from such text, a JSON array, or PostgreSQL's `text[]`. It reads exact and `renamed` names, and
 * anything else fails the statement.
 */
export function fromNames<D extends AnyDefinition = Forgotten>(column: CellArgument<D>, names: SQLWrapper): FlagSql<D> {
  checkCount(arguments, 2);
  const [kind] = checkCell(column);
  return newValue(
    toTemplate((mark) => kind.fromNames(`(${mark(checkSql(names))})`)),
    kind,
  );
}

/** The definition of a boolean column that the database keeps equal to `has(column, flag)`, for `ADD COLUMN`. */
export function generatedColumn<D extends AnyDefinition>(
  column: DrizzleColumn<D>,
  flag: NoInfer<NameOf<D>>,
  options: GeneratedOptions,
): SQL {
  checkCount(arguments, 3);
  const [kind, { place }] = checkCell(column);
  if (!place) fail("INVALID_INPUT", `Expected a table's column, not ${show(column)}`, column);
  return sql(...toTemplate<SQLWrapper>((mark) => generatedFrom(kind, mark(sql.identifier(place.name)), flag, options)));
}

/** The aggregate of the flags that any row has. */
export function unionOfRows<D extends AnyDefinition = Forgotten>(column: CellArgument<D>): FlagSql<D> {
  checkCount(arguments, 1);
  return write(newValue, column, (kind, c) => kind.unionOfRows(c));
}

/** The aggregate of the flags that every row has. For no rows it is the empty set. */
export function intersectionOfRows<D extends AnyDefinition = Forgotten>(column: CellArgument<D>): FlagSql<D> {
  checkCount(arguments, 1);
  return write(newValue, column, (kind, c) => kind.intersectionOfRows(c));
}

/** Treats any SQL, such as a placeholder or a subquery, as holding the same flags as `column`. */
export function at<D extends AnyDefinition = Forgotten>(
  column: CellArgument<D>,
  expression: NoInfer<DrizzleExpression<D>>,
): FlagSql<D> {
  checkCount(arguments, 2);
  const [kind] = checkCell(column);
  const [, operand] = checkCell(expression, column);
  return newValue(
    makeTemplate(kind, operand, (c) => c),
    kind,
  );
}

/** In an upsert, the value that was to be inserted in `column`. */
export function excluded<D extends AnyDefinition>(column: DrizzleColumn<D>): FlagSql<D> {
  checkCount(arguments, 1);
  const [{ storage }, { form }] = checkCell(column);
  if (form !== "column") fail("INVALID_INPUT", `Expected a table's column, not ${show(column)}`, column);
  const spellings = {
    "excluded.column": sql`${aliasedTableColumn(column as Column, "excluded")}`,
    "VALUES(column)": sql`VALUES(${column})`,
  };
  return at(column, spellings[storage.dialect.insertedCell]);
}

/**
 * Decodes what a relational query gave for one of its `extras`. Before 1.0, Drizzle hands those over as the driver gave
 * them, whatever their type says. A value that is decoded already stays as it is.
 */
export function decode<D extends AnyDefinition>(source: DrizzleCell<D>, cell: unknown): FlagsOf<D>;
/** Decodes the answer to one of this module's conditions. */
export function decode(condition: SQL<boolean>, cell: unknown): boolean;
export function decode(source: unknown, cell: unknown): unknown {
  checkCount(arguments, 2);
  if (decodesWith(source, isTrue)) return isTrue(checkChoice("answer", cell, ANSWERS, "INVALID_INPUT"));
  const [{ storage }] = checkCell(source);
  const { definition } = storage;
  const isValue = typeof cell === typeof definition.none && (cell as number) >= 0;
  return isValue ? definition.fromBits(cell as number, { unknown: "keep" }) : storage.decode(cell);
}
