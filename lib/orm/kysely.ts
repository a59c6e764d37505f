/**
 * Flag conditions and updates as typed Kysely expressions.
 *
 * @module
 */
import {
  ColumnNode,
  type Expression,
  type OperationNode,
  type RawBuilder,
  RawNode,
  ReferenceNode,
  type SqlBool,
  sql,
} from "kysely";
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
import { checkCount, checkOptions, strictMembers } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import {
  type ColumnPlace,
  type DialectOptions,
  type Expressions,
  type GeneratedOptions,
  generatedColumn,
  makeExpressions,
  makeStorage,
  makeTemplate,
  type Operand,
  type Recipe,
  readRecipe,
  STORAGE_OPTIONS,
  type Template,
  templateOfRecipe,
  templateWithInput,
  toTemplate,
  type Write,
  type WriteWithInput,
} from "../sql/index.ts";

/** A column's type in a Kysely schema. It is opaque, so that a forgotten `encode` or `decode` does not compile. */
export interface FlagCell<D extends AnyDefinition> {
  /** Exists only in types. */
  readonly "~cell": FlagsOf<D>;
}

/** A reference to a column of flags, such as `eb.ref("u.roles")`. */
export type FlagRef<D extends AnyDefinition> = Expression<FlagCell<D> | null>;

/**
 * Anything that gives flags: a column reference, `eb.val` of an encoded value, a result of these members, or a subquery
 * that selects one value.
 */
export type FlagExpression<D extends AnyDefinition> =
  FlagRef<D> | (Expression<Record<string, FlagCell<D> | null>> & { readonly isSelectQueryBuilder: true });

/** The members of `flagColumn`, each taking the column first. */
export interface KyselyFlags<D extends AnyDefinition> {
  /** The condition that a row has all of `input`. */
  readonly has: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has any of `input`. */
  readonly hasAny: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has none of `input`. */
  readonly hasNone: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has exactly `input`. */
  readonly equals: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<SqlBool>;
  /** The condition that a row has no bit. */
  readonly isEmpty: (column: FlagExpression<D>) => RawBuilder<SqlBool>;
  /** The column's value with `input` added. */
  readonly add: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<FlagCell<D>>;
  /** The column's value with `input` removed. */
  readonly remove: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<FlagCell<D>>;
  /** The column's value with each flag of `input` flipped. */
  readonly toggle: (column: FlagExpression<D>, input: Input<D> | FlagExpression<D>) => RawBuilder<FlagCell<D>>;
  /** The column's value with flags turned on and off, as in `{ editor: true, writer: false }`. */
  readonly set: (column: FlagExpression<D>, patch: Patch<D>) => RawBuilder<FlagCell<D>>;
  /** Converts a value that was stored under the layout `before` to this definition. Run it only once on each row. */
  readonly remap: (
    column: FlagExpression<D>,
    before: AnyDefinition | Layout,
    options?: RemapOptions,
  ) => RawBuilder<FlagCell<D>>;
  /** The column's value with every flag that it implies added. The default `hierarchy` is the definition. */
  readonly expand: (column: FlagExpression<D>, hierarchy?: Hierarchy<D>) => RawBuilder<FlagCell<D>>;
  /** The `remove` of `hierarchy`, where the definition is the plain flags. */
  readonly revoke: (
    column: FlagExpression<D>,
    hierarchy: Hierarchy<D>,
    input: Input<D> | FlagExpression<D>,
  ) => RawBuilder<FlagCell<D>>;
  /** The column's value with each named flag set from a boolean expression. NULL counts as false. */
  readonly fromBooleans: (
    column: FlagExpression<D>,
    columns: { readonly [Name in NameOf<D>]?: Expression<SqlBool | number | null> },
  ) => RawBuilder<FlagCell<D>>;
  /** The column's value after layers of allows and denies, as `applyOverrides` of "modebits" gives it. */
  readonly applyOverrides: (
    column: FlagExpression<D>,
    overrides: readonly (Override<D, FlagExpression<D>> | null)[],
    options?: OverrideOptions<D>,
  ) => RawBuilder<FlagCell<D>>;
  /** The set flags' names as text, in declaration order, with commas between them. */
  readonly toNames: (column: FlagExpression<D>) => RawBuilder<string>;
  /** The value that such text names, or a JSON array, or PostgreSQL's `text[]`. Any other name fails the statement. */
  readonly fromNames: (names: Expression<unknown>) => RawBuilder<FlagCell<D>>;
  /** The aggregate of the flags that any row has. */
  readonly unionOfRows: (column: FlagExpression<D>) => RawBuilder<FlagCell<D>>;
  /** The aggregate of the flags that every row has. For no rows it is the empty set. */
  readonly intersectionOfRows: (column: FlagExpression<D>) => RawBuilder<FlagCell<D>>;
  /** The condition for a `CHECK` constraint: no unknown bit, and no part of a multi-bit flag. */
  readonly constraint: (column: FlagExpression<D>) => RawBuilder<SqlBool>;
  /** The definition of a boolean column that the database keeps equal to `has(column, flag)`, for `ADD COLUMN`. */
  readonly generatedColumn: (column: FlagRef<D>, flag: NameOf<D>, options: GeneratedOptions) => RawBuilder<unknown>;
  /** Converts a value for writing to the database. */
  readonly encode: (value: FlagsOf<D>) => FlagCell<D>;
  /** Converts what the database gave to a value. Unknown bits are kept. */
  readonly decode: (cell: FlagCell<D> | null) => FlagsOf<D>;
}

type Piece = Expression<unknown>;

/** What each of our own results holds, so that one of another kind of column is refused. */
const kinds = new WeakMap<Piece, Expressions>();

/** What each result of `applyOverrides` was made from. */
const recipes = new WeakMap<Piece, Recipe<Piece>>();

function placeOf(node: OperationNode): ColumnPlace | undefined {
  // `sql.ref` wraps its reference in raw SQL that has nothing else.
  if (RawNode.is(node) && node.sqlFragments.join("") === "" && node.parameters[0]) return placeOf(node.parameters[0]);
  if (!ReferenceNode.is(node) || !ColumnNode.is(node.column)) return undefined;
  const { schema, identifier } = node.table?.table ?? {};
  return { schema: schema?.name, table: identifier?.name, name: node.column.column.name };
}

function operandOf(input: unknown): Operand<Piece> | undefined {
  const piece = input as Piece | undefined;
  if (typeof piece?.toOperationNode !== "function") return undefined;
  const [node, kind] = [piece.toOperationNode(), kinds.get(piece)];
  const form = node.kind === "ReferenceNode" ? "column" : kind || node.kind === "ValueNode" ? "encoded" : "other";
  return { piece, kind, form, place: placeOf(node), recipe: recipes.get(piece) };
}

/** Kysely would bind a bare "roles" as a string, and some databases would read that as 0. */
function checkOperand(column: unknown): Operand<Piece> {
  return (
    operandOf(column) ??
    fail("INVALID_INPUT", `Expected a column reference such as eb.ref("roles"), not ${show(column)}`, column)
  );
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
  checkCount(arguments, 2);
  checkOptions(options, ["dialect", ...STORAGE_OPTIONS]);
  const kind = makeExpressions(makeStorage(definition, options));
  const built = <T>(template: Template<Piece>): RawBuilder<T> => {
    const result = sql<T>(...template);
    kinds.set(result, kind);
    return result;
  };
  const write = <T>(column: unknown, text: Write<Piece>): RawBuilder<T> =>
    built(makeTemplate(kind, checkOperand(column), text));
  const withInput =
    (text: WriteWithInput) =>
    <T>(column: unknown, input: unknown): RawBuilder<T> =>
      built(templateWithInput(kind, text, [checkOperand(column), operandOf(input)], input));

  return strictMembers<KyselyFlags<D>>({
    has: withInput(kind.has),
    hasAny: withInput(kind.hasAny),
    hasNone: withInput(kind.hasNone),
    equals: withInput(kind.equals),
    isEmpty: (column) => write(column, kind.isEmpty),
    add: withInput(kind.add),
    remove: withInput(kind.remove),
    toggle: withInput(kind.toggle),
    set: (column, patch) => write(column, (c) => kind.set(c, patch)),
    remap: (column, before, changes) => write(column, (c) => kind.remap(c, before, changes)),
    expand: (column, hierarchy) => write(column, (c) => kind.expand(c, hierarchy)),
    revoke: (column, hierarchy, taken) => withInput((c, input) => kind.revoke(c, hierarchy, input))(column, taken),
    fromBooleans: (column, columns) =>
      write(column, (c, mark) => kind.fromBooleans(c, columns, (test) => `(${mark(checkOperand(test).piece)})`)),
    applyOverrides(column, overrides, settings) {
      const recipe = readRecipe(kind, checkOperand(column), [overrides, settings], operandOf);
      const result = built<FlagCell<D>>(templateOfRecipe(kind, recipe));
      recipes.set(result, recipe);
      return result;
    },
    toNames: (column) => sql(...makeTemplate(kind, checkOperand(column), (c, _, origin) => kind.toNames(c, origin))),
    fromNames: (names) => built(toTemplate((mark) => kind.fromNames(`(${mark(checkOperand(names).piece)})`))),
    unionOfRows: (column) => write(column, kind.unionOfRows),
    intersectionOfRows: (column) => write(column, kind.intersectionOfRows),
    constraint: (column) => write(column, kind.constraint),
    generatedColumn(column, flag, settings) {
      const { place } = checkOperand(column);
      if (!place)
        fail("INVALID_INPUT", 'A generated column is made from a reference, such as sql.ref("roles")', column);
      return sql(...toTemplate<Piece>((mark) => generatedColumn(kind, mark(sql.id(place.name)), flag, settings)));
    },
    encode: (value) => kind.storage.encode(value) as unknown as FlagCell<D>,
    decode: kind.storage.decode,
  });
}
