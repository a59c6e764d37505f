import type {
  AnyDefinition,
  FlagsOf,
  Hierarchy,
  Input,
  Layout,
  NameOf,
  Override,
  OverrideOptions,
  Patch,
  RemapOptions,
} from "../flags/index.ts";
import { checkChoice, checkCount, checkOptions, strictMembers } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { identifier } from "./dialects/dialect.ts";
import { defaultOf, type Expressions, makeExpressions, type WriteWithInput } from "./expressions.ts";
import { type ColumnPlace, createIndex, type GeneratedOptions, generatedColumn } from "./indexes.ts";
import { readRecipe, templateOfRecipe } from "./recipe.ts";
import type { Cell } from "./storage/cells.ts";
import { type DialectOptions, STORAGE_OPTIONS } from "./storage/options.ts";
import { makeStorage } from "./storage/storage.ts";
import { makeTemplate, type Operand, templateWithInput, toTemplate, type Write } from "./template.ts";
import { checkParameterOrder, operandAt, referenceTo, remember, type TextPiece, toText } from "./text.ts";

/** The options of `flagColumn`. */
export interface ColumnOptions<D extends AnyDefinition> extends DialectOptions, ColumnPlace {
  /** For `definition()`. The default is false. */
  readonly nullable?: boolean | undefined;
  /** For `definition()`. The default is the empty set. */
  readonly default?: Input<D> | undefined;
}

/** A column, or what its `as` or `at` gives, as the input of another's members. */
export interface FlagOperand<D extends AnyDefinition> {
  /** For the library's own use. */
  readonly "~operand": () => { readonly value?: FlagsOf<D> };
}

/**
 * Writes SQL text for one column. Each member gives the same answer as the operator of the same name, and treats a NULL
 * column as the empty set. Conditions are parenthesised and never NULL, so they can be joined with `NOT`, `AND` and
 * `OR`. An input that is NULL makes every condition false, and in a new value counts as the empty set.
 */
export interface FlagColumn<D extends AnyDefinition, Encoded = FlagsOf<D> extends bigint ? bigint : number>
  extends FlagOperand<D> {
  /** The condition that a row has all of `input`. */
  readonly has: (input: Input<D> | FlagOperand<D>) => string;
  /** The condition that a row has any of `input`. */
  readonly hasAny: (input: Input<D> | FlagOperand<D>) => string;
  /** The condition that a row has none of `input`. */
  readonly hasNone: (input: Input<D> | FlagOperand<D>) => string;
  /** The condition that a row has exactly `input`. */
  readonly equals: (input: Input<D> | FlagOperand<D>) => string;
  /** The condition that a row has no bit. */
  readonly isEmpty: () => string;

  /** The column's value with `input` added, for an atomic `UPDATE`. */
  readonly add: (input: Input<D> | FlagOperand<D>) => string;
  /** The column's value with `input` removed. */
  readonly remove: (input: Input<D> | FlagOperand<D>) => string;
  /** The column's value with each flag of `input` flipped. */
  readonly toggle: (input: Input<D> | FlagOperand<D>) => string;
  /** The column's value with flags turned on and off, as in `{ editor: true, writer: false }`. */
  readonly set: (patch: Patch<D>) => string;
  /**
   * Converts a value that was stored under the layout `before` to this column's definition. Run it only once on each
   * row.
   */
  readonly remap: (before: AnyDefinition | Layout, options?: RemapOptions) => string;
  /** The column's value with every flag that it implies added. The default `hierarchy` is the column's own. */
  readonly expand: (hierarchy?: Hierarchy<D>) => string;
  /** The `remove` of `hierarchy`, for a column that was made from the plain flags. */
  readonly revoke: (hierarchy: Hierarchy<D>, input: Input<D> | FlagOperand<D>) => string;
  /** The column's value with each named flag set from a boolean column. NULL counts as false. */
  readonly fromBooleans: (columns: { readonly [Name in NameOf<D>]?: string }) => string;
  /**
   * The column's value after layers of allows and denies, as `applyOverrides` of "modebits" gives it. Each `allow` and
   * `deny` is a column or a constant. To test the result, pass it straight to `at`.
   */
  readonly applyOverrides: (
    overrides: readonly (Override<D, FlagOperand<D>> | null)[],
    options?: OverrideOptions<D>,
  ) => string;

  /** The set flags' names as text, in declaration order, with commas between them. For no flag it is empty text. */
  readonly toNames: () => string;
  /**
   * The value that `sql` names: an SQL expression that gives such text, a JSON array, or PostgreSQL's `text[]`. It reads
   * exact and `renamed` names, and anything else fails the statement. `sql` is not escaped.
   */
  readonly fromNames: (sql: string) => string;

  /** The aggregate of the flags that any row has. For no rows it is the empty set. */
  readonly unionOfRows: () => string;
  /** The aggregate of the flags that every row has. For no rows it is the empty set. */
  readonly intersectionOfRows: () => string;

  /** The condition for a `CHECK` constraint: no unknown bit, and no part of a multi-bit flag. Retired bits pass. */
  readonly constraint: () => string;
  /** The column's name, type and default, for `CREATE TABLE` or `ADD COLUMN`. */
  readonly definition: () => string;
  /** The statement that makes a partial index for one flag. It needs `table`. */
  readonly createIndex: (flag: NameOf<D>) => string;
  /** The definition of a boolean column that the database keeps equal to `has(flag)`, for `CREATE TABLE` or `ADD COLUMN`. */
  readonly generatedColumn: (flag: NameOf<D>, options: GeneratedOptions) => string;

  /** The same column under a table alias. */
  readonly as: (alias: string) => FlagColumn<D, Encoded>;
  /**
   * Treats any SQL expression, such as a parameter, a subquery or a result of these members, as a column like this one.
   * The text is not escaped.
   */
  readonly at: (sql: string) => FlagColumn<D, Encoded>;
  /** Converts a value to a parameter for the driver. */
  readonly encode: (value: FlagsOf<D>) => Encoded;
  /** Converts what the driver gave to a value. Unknown bits are kept. */
  readonly decode: (cell: Cell | boolean) => FlagsOf<D>;
}

/** Where a cell is: its SQL, and what qualifies the other columns of its table. */
interface Site {
  readonly operand: Operand<TextPiece>;
  readonly qualifier: string;
  /** The column without its schema, for use in a constraint, where no database allows one. */
  readonly unqualified: Operand<TextPiece>;
}

function operandOf(input: unknown): Operand<TextPiece> | undefined {
  const reveal = Object(input)["~operand"];
  return typeof reveal === "function" ? reveal() : undefined;
}

function columnAt(
  kind: Expressions,
  place: ColumnPlace,
  declaration: string,
  site: Site,
): FlagColumn<AnyDefinition, unknown> {
  const { dialect, encode, decode } = kind.storage;
  const { operand, qualifier, unqualified } = site;
  const write = (text: Write<TextPiece>): string => toText(makeTemplate(kind, operand, text));
  const withInput =
    (text: WriteWithInput) =>
    (input: unknown): string =>
      toText(templateWithInput(kind, text, [operand, operandOf(input)], input));

  return strictMembers<FlagColumn<AnyDefinition, unknown>>({
    has: withInput(kind.has),
    hasAny: withInput(kind.hasAny),
    hasNone: withInput(kind.hasNone),
    equals: withInput(kind.equals),
    isEmpty: () => write(kind.isEmpty),
    add: withInput(kind.add),
    remove: withInput(kind.remove),
    toggle: withInput(kind.toggle),
    set: (patch) => write((c) => kind.set(c, patch)),
    remap: (before, changes) => write((c) => kind.remap(c, before, changes)),
    expand: (hierarchy) => write((c) => kind.expand(c, hierarchy)),
    revoke: (hierarchy, taken) => withInput((c, input) => kind.revoke(c, hierarchy, input))(taken),
    fromBooleans: (columns) =>
      write((c) => kind.fromBooleans(c, columns, (name) => qualifier + identifier(dialect, "a boolean column", name))),
    applyOverrides(overrides, options) {
      const recipe = readRecipe(kind, operand, [overrides, options], operandOf);
      checkParameterOrder(recipe, overrides);
      const text = toText(templateOfRecipe(kind, recipe));
      remember(text, recipe);
      return text;
    },
    toNames: () => write((c, _, origin) => kind.toNames(c, origin)),
    fromNames: (sql) => toText(toTemplate((mark) => kind.fromNames(`(${mark(operandAt(sql, dialect).piece)})`))),
    unionOfRows: () => write(kind.unionOfRows),
    intersectionOfRows: () => write(kind.intersectionOfRows),
    constraint: () => toText(makeTemplate(kind, unqualified, kind.constraint)),
    definition: () => declaration,
    createIndex: (flag) => createIndex(kind, place, flag),
    generatedColumn: (flag, options) => generatedColumn(kind, identifier(dialect, "name", place.name), flag, options),
    as(alias) {
      const prefix = `${identifier(dialect, "the alias", alias)}.`;
      const aliased = referenceTo(prefix + identifier(dialect, "name", place.name));
      return columnAt(kind, place, declaration, {
        operand: { ...aliased, place: { table: alias, name: place.name } },
        qualifier: prefix,
        unqualified: aliased,
      });
    },
    at(sql) {
      const other = operandAt(sql, dialect);
      return columnAt(kind, place, declaration, { operand: other, qualifier, unqualified: other });
    },
    encode,
    decode,
    // A new object each time. Otherwise, the same `at("?")` on both sides would look like one parameter that is
    // repeated.
    "~operand": () => ({ ...operand, piece: { ...operand.piece }, kind }) as object,
  });
}

/** With `cells: "text"`, a value is written as decimal text. */
export function flagColumn<D extends AnyDefinition>(
  definition: D,
  options: ColumnOptions<D> & { readonly cells: "text" },
): FlagColumn<D, string>;
/** A column of bits is written as text on PostgreSQL, and as bytes on MySQL. */
export function flagColumn<D extends AnyDefinition>(
  definition: D,
  options: ColumnOptions<D> & { readonly type: "bit" },
): FlagColumn<D, string | Uint8Array>;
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
export function flagColumn<D extends AnyDefinition>(definition: D, options: ColumnOptions<D>): FlagColumn<D>;
export function flagColumn(definition: AnyDefinition, options: ColumnOptions<AnyDefinition>): unknown {
  checkCount(arguments, 2);
  checkOptions(options, ["dialect", "schema", "table", "name", "nullable", "default", ...STORAGE_OPTIONS]);
  const { schema, table, name, nullable = false, default: initial = [] } = options;
  const kind = makeExpressions(makeStorage(definition, options));
  const { dialect, sqlType } = kind.storage;
  if (schema !== undefined && table === undefined) fail("INVALID_OPTION", "The schema option needs table too", schema);

  const column = identifier(dialect, "name", name);
  const notNull = checkChoice("nullable", nullable, [true, false]) ? "" : " NOT NULL";
  const declaration = `${column} ${sqlType}${notNull} DEFAULT ${defaultOf(kind, initial)}`;
  const qualifier = Object.entries({ schema, table })
    .map(([what, part]) => (part === undefined ? "" : `${identifier(dialect, what, part)}.`))
    .join("");
  const place = { schema, table, name };
  const site = { operand: { ...referenceTo(qualifier + column), place }, qualifier, unqualified: referenceTo(column) };
  return columnAt(kind, place, declaration, site);
}
