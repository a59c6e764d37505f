/**
 * What sets one definition's values apart, at compile time only. The keys are strings so that two installed copies of
 * the package agree. The compiler reports the first property that differs, so those that read well come first.
 */
export interface Brand<Name extends string, Id extends string> {
  readonly "~name of the definition"?: Id;
  readonly "~names of the flags"?: Name;
  /** A function, so that a definition with a subset of the names does not pass. */
  readonly "~flags": (name: Name, id: Id) => [Name, Id];
}

/**
 * A set of flags: an integer that only its own definition's operators accept.
 * `Id` is the definition's `name` option, and `Bits` is `bigint` for big flags.
 */
export type Flags<Name extends string, Id extends string = "", Bits extends number | bigint = number> = Bits &
  Brand<Name, Id>;

/** The values of a definition: `type Role = FlagsOf<typeof Role>`. */
export type FlagsOf<D extends Pick<AnyDefinition, "none">> = D["none"];

/** The flag names of a definition, without its aliases. */
export type NameOf<D extends Pick<AnyDefinition, "names">> = D["names"][number];

/**
 * What `has`, `add` and the like take as their second argument: a name, an alias, a value, or a list or `Set` of those.
 */
export type Input<D extends Pick<AnyDefinition, "has">> = Parameters<D["has"]>[1];

/** What a definition's `set` takes: flags and aliases to turn on or off. */
export type Patch<D extends AnyDefinition> = Parameters<D["set"]>[1];

// The next two are not exported, so that a user's declaration files spell them out and need no path into this package.

/** The aliases that every definition has. */
type BuiltInAlias = "all" | "none";

/** One item, or a list or `Set` of them. */
type OneOrMore<T> = T | readonly T[] | ReadonlySet<T>;

/** `writer | editor`; one glyph for each flag, `r-b`; or the set flags' glyphs, `rb`. */
export type TextStyle = "names" | "long" | "short";

/** Options for reading bits or text from outside. */
export interface ReadOptions {
  /** What to do with bits that no flag has. The default is `"reject"`. */
  readonly unknown?: "reject" | "drop" | "keep" | undefined;
}

/** The options of `fromBits`. */
export interface BitsOptions extends ReadOptions {
  /** The base of the digits in text. Without it, text is decimal unless it starts with `0x`, `0o` or `0b`. */
  readonly radix?: 2 | 8 | 10 | 16 | undefined;
  /** Reads a negative integer as two's complement: of 32 bits, or of 64 where the values are bigints. */
  readonly signed?: boolean | undefined;
}

/** The members that all definitions and `Mode` share. `Raw` is an adopted enum's own member type. */
export interface Operators<Name extends string, Alias extends string, Value, Raw = never> {
  /** Each flag's and each alias's value. */
  readonly flags: { readonly [Key in Name | Alias | BuiltInAlias]: Value };
  /** Every flag. */
  readonly all: Value;
  /** The empty set. */
  readonly none: Value;
  /** The flags' names in declaration order, without aliases. */
  readonly names: readonly Name[];
  /** Each flag's label. The default for `canEdit` is "Can edit". */
  readonly labels: { readonly [Key in Name]: string };
  /** For the library's own use. A plain property, so that it survives `{ ...Role }`. */
  readonly "~modebits": { readonly name: string; readonly retired: number | bigint };

  /** The value that holds all of the inputs. */
  readonly of: (...inputs: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>[]) => Value;
  /** Whether `x` is a value of this definition with no unknown bit. */
  readonly isValid: (x: unknown) => x is Value;
  /** Whether `x` is exactly the name of a flag. An alias or an old name is not. */
  readonly isName: (x: unknown) => x is Name;

  /** Whether `value` holds all of `input`. True for an empty list, and always false if `value` is `undefined`. */
  readonly has: (
    value: Value | Raw | null | undefined,
    input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>,
  ) => boolean;
  /** Whether `value` holds any of `input`. False for an empty list, and for `null` or `undefined`. */
  readonly hasAny: (
    value: Value | Raw | null | undefined,
    input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>,
  ) => boolean;
  /** Whether `value` holds none of `input`: the opposite of `hasAny`. */
  readonly hasNone: (value: Value | Raw, input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>) => boolean;
  /** The flags of `input` that `value` lacks. Empty exactly when `has` is true. */
  readonly missing: (value: Value | Raw, input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>) => Value;
  /** Whether no bit is set, known or not. */
  readonly isEmpty: (value: Value | Raw) => boolean;
  /** Whether every flag is set. */
  readonly isFull: (value: Value | Raw) => boolean;
  /** How many flags are set. A multi-bit flag counts once. */
  readonly count: (value: Value | Raw) => number;

  /** `value` with `input` set. */
  readonly add: (value: Value | Raw, input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>) => Value;
  /** `value` with `input` cleared. */
  readonly remove: (value: Value | Raw, input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>) => Value;
  /** `value` with each flag of `input` flipped. Doing it twice changes nothing. */
  readonly toggle: (value: Value | Raw, input: OneOrMore<Name | Alias | BuiltInAlias | Value | Raw>) => Value;
  /**
   * `value` with flags turned on and off, as in `{ editor: true, writer: false }`. Aliases apply before flags, and
   * where two aliases disagree, false wins.
   */
  readonly set: (
    value: Value | Raw,
    patch: { readonly [Key in Name | Alias | BuiltInAlias]?: boolean | undefined },
  ) => Value;
  /** `value` without its unknown bits. */
  readonly known: (value: Value | Raw) => Value;

  /** The flags in either. Associative and commutative, with `none` as identity. */
  readonly union: (a: Value | Raw, b: Value | Raw) => Value;
  /** The flags in both. Associative and commutative, and distributes over `union`. */
  readonly intersection: (a: Value | Raw, b: Value | Raw) => Value;
  /** The flags in `a` and not in `b`. */
  readonly difference: (a: Value | Raw, b: Value | Raw) => Value;
  /** The flags that are in `a` or in `b`, but not in both. Of a value and itself, it is empty. */
  readonly symmetricDifference: (a: Value | Raw, b: Value | Raw) => Value;
  /** The flags that `value` lacks. Turns `union` into `intersection`, and never has an unknown bit. */
  readonly complement: (value: Value | Raw) => Value;

  /** Whether both hold the same bits. */
  readonly equals: (a: Value | Raw, b: Value | Raw) => boolean;
  /** Whether `b` holds all of `a`. A partial order. */
  readonly isSubsetOf: (a: Value | Raw, b: Value | Raw) => boolean;
  /** Whether `a` holds all of `b`. */
  readonly isSupersetOf: (a: Value | Raw, b: Value | Raw) => boolean;
  /** Whether `b` holds all of `a`, and more. */
  readonly isProperSubsetOf: (a: Value | Raw, b: Value | Raw) => boolean;
  /** Whether `a` holds all of `b`, and more. */
  readonly isProperSupersetOf: (a: Value | Raw, b: Value | Raw) => boolean;
  /** Whether they share no bit. */
  readonly isDisjointFrom: (a: Value | Raw, b: Value | Raw) => boolean;

  /** The set flags' names, in declaration order. */
  readonly toNames: (value: Value | Raw) => Name[];
  /** Whether each flag is set, in declaration order. */
  readonly toRecord: (value: Value | Raw) => { [Key in Name]: boolean };
}

/**
 * What `defineFlags` returns: a frozen object of plain functions. Write it out where an exported definition needs an
 * annotation, as under `isolatedDeclarations` and on JSR.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Definition, defineFlags } from "modebits";
 *
 * export const Role: Definition<"writer" | "editor", "Role", "staff"> = defineFlags(["writer", "editor"], {
 *   name: "Role",
 *   aliases: { staff: ["writer", "editor"] },
 * });
 * assert.equal(Role.flags.staff, 3);
 * ```
 */
export interface Definition<
  in out Name extends string,
  in out Id extends string = "",
  in out Alias extends string = never,
  Bits extends number | bigint = number,
  Raw = never,
> extends Operators<Name, Alias, Flags<Name, Id, Bits>, Raw> {
  /** Checks a number, a bigint or a numeric string (`"12"`, `"0x0c"`, `"0b1100"`, `"0o14"`) from outside. */
  readonly fromBits: (bits: number | bigint | string, options?: BitsOptions) => Flags<Name, Id, Bits>;
  /** `value` as text that `parse` reads back. The default style is long where there are glyphs, else names. */
  readonly format: (value: Flags<Name, Id, Bits> | Raw, style?: TextStyle) => string;
  /** Reads text. With no style it reads names, and glyphs if the definition has any. */
  readonly parse: (text: string, style?: TextStyle, options?: ReadOptions) => Flags<Name, Id, Bits>;
  /** As `parse`, but gives `undefined` for text that it would refuse. */
  readonly tryParse: (text: string, style?: TextStyle, options?: ReadOptions) => Flags<Name, Id, Bits> | undefined;
}

// biome-ignore lint/suspicious/noExplicitAny: brands are invariant, so nothing but `any` stands for all of them.
type Any = any;

/** Any definition, `Mode` included: the constraint for generic code, as in `<D extends AnyDefinition>`. */
export interface AnyDefinition extends Operators<Any, Any, Any, Any> {
  /** The flags' names in declaration order, without aliases. */
  readonly names: readonly string[];
  /** The set flags' names, in declaration order. */
  readonly toNames: (value: Any) => string[];
  /** Checks an integer from outside. */
  readonly fromBits: (bits: number | bigint, options?: BitsOptions) => Any;
  /** `value` as text that `parse` reads back. */
  readonly format: (value: Any, style?: "names") => string;
  /** Reads text. */
  readonly parse: (text: string, style?: "names", options?: ReadOptions) => Any;
  /** As `parse`, but gives `undefined` for text that it would refuse. */
  readonly tryParse: (text: string, style?: "names", options?: ReadOptions) => Any;
}
