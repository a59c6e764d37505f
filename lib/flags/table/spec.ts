/** One flag in full. With neither `bit` nor `mask` it takes the lowest free bit. */
export interface FlagSpec {
  /** Its position: bit 9 is the value 512. */
  readonly bit?: number;
  /** Its value, which may have several bits. */
  readonly mask?: number | bigint;
  /** Its name for people. */
  readonly label?: string;
  /** The character that it prints when set, or a pair for set and clear. */
  readonly glyph?: string | readonly [set: string, clear: string];
}

/** A list of names, in which `null` retires a bit; names with their masks; or a number of unnamed digits. */
export type Spec = readonly (string | null)[] | { readonly [name: string]: number | bigint | FlagSpec } | number;

/**
 * The spec `S`, unless one of its entries has a key that is not `Known`. The compiler does not look for unknown keys in
 * a type that it infers, so it is made to collect them in `Key`. A check on `S` itself would refuse generic callers.
 */
export type WithKnownKeys<S, Key extends PropertyKey, Known> = S &
  (number | readonly unknown[] | { readonly [name: string]: number | bigint | KnownKeys<Key, Known> });

/** `Key` also collects a number's methods, and is `string` for an entry that may have any key. */
type KnownKeys<Key extends PropertyKey, Known> = {
  readonly [K in Key]?: K extends Known | keyof number | keyof bigint
    ? unknown
    : string extends K
      ? unknown
      : { "~expected one of these keys": Known };
};

/** The options of `defineFlags` and `defineBigFlags`. */
export interface DefineOptions<
  Name extends string = string,
  Id extends string = string,
  Alias extends string = string,
> {
  /** Names the definition in errors, and keeps its values apart from those of another with the same flags. */
  readonly name?: Id;
  /** Names for groups of flags. They may refer to each other, in any order. */
  readonly aliases?: { readonly [Key in Alias]: readonly NoInfer<Name | Alias | "all" | "none">[] };
  /** `"high-first"` gives the first name the highest bit, so appending a name moves every flag. */
  readonly order?: "low-first" | "high-first";
  /** Bits that once had a meaning: no flag may take them, and reading drops them. */
  readonly retired?: number | bigint;
  /** Old names that text may still have. Each reads as the flag given here, or with `null` as nothing. */
  readonly renamed?: { readonly [oldName: string]: NoInfer<Name> | null };
}

/** The flag names that a spec declares. */
export type NamesIn<S> = S extends number
  ? Digits<S>
  : S extends readonly unknown[]
    ? Extract<S[number], string>
    : Extract<keyof S, string>;

/**
 * The names `bit0` to `bit7`, for a `Count` of 8. Past 256 it stops counting, which would be too slow for the compiler.
 */
type Digits<Count extends number, Found extends string[] = []> = number extends Count
  ? `bit${number}`
  : Found["length"] extends Count
    ? Found[number]
    : Found["length"] extends 256
      ? `bit${number}`
      : Digits<Count, [...Found, `bit${Found["length"]}`]>;
