import type { AnyDefinition, BitsOptions, FlagsOf, Input, ReadOptions } from "../flags/index.ts";

/** One field: a boolean; an unsigned number; with `values`, a choice; or a definition's flags. */
export type FieldSpec =
  | {
      /** Its position: bit 9 is the value 512. */
      readonly bit: number;
    }
  | {
      /** Its bits, which must be adjacent. */
      readonly mask: number | bigint;
      /** Names for its numbers, which count from the field's lowest bit. */
      readonly values?: { readonly [name: string]: number | bigint };
    }
  | {
      /** The field takes this definition's bits, gaps and all. */
      readonly flags: AnyDefinition;
      /** How far up they lie. The default is 0. */
      readonly shift?: number;
    };

/** The keys that a {@linkcode FieldSpec} may have. */
export type FieldKey = "bit" | "mask" | "values" | "flags" | "shift";

/** The fields of an integer, by name. */
export interface FieldsSpec {
  readonly [name: string]: FieldSpec;
}

/** An integer of packed fields, which only its own definition's functions accept. */
export type Packed<Name extends string, Id extends string = "", Bits extends number | bigint = number> = Bits & {
  readonly "~fields": (name: Name, id: Id) => [Name, Id];
};

/** The values of a definition of fields: `type Header = FieldsOf<typeof Header>`. */
export type FieldsOf<F extends AnyFields> = ReturnType<F["fromBits"]>;

/** What `get` gives for a field. */
type Got<Spec, Bits> = Spec extends { readonly flags: infer D extends AnyDefinition }
  ? FlagsOf<D>
  : Spec extends { readonly values: infer Values }
    ? Extract<keyof Values, string> | Bits
    : Spec extends { readonly bit: number }
      ? boolean
      : Bits;

/** What `of` and `set` take for a field. */
type Given<Spec, Bits> = Spec extends { readonly flags: infer D extends AnyDefinition }
  ? Input<D>
  : Got<Spec, Bits | number>;

/** What `defineFields` returns: a frozen object of plain functions. */
export interface Fields<S extends FieldsSpec, Id extends string = "", Bits extends number | bigint = number> {
  /** The fields' names, in declaration order. */
  readonly names: readonly Extract<keyof S, string>[];
  /** The value with these fields. Those left out are 0. */
  readonly of: (
    fields?: { readonly [Name in keyof S]?: Given<S[Name], Bits> | undefined },
  ) => Packed<Extract<keyof S, string>, Id, Bits>;
  /** One field. A choice gives its name, or the number if that has none. */
  readonly get: <Name extends keyof S>(
    value: Packed<Extract<keyof S, string>, Id, Bits>,
    name: Name,
  ) => Got<S[Name], Bits>;
  /** `value` with these fields replaced. Every other bit is left alone, and `get` then gives what was set. */
  readonly set: (
    value: Packed<Extract<keyof S, string>, Id, Bits>,
    fields: { readonly [Name in keyof S]?: Given<S[Name], Bits> | undefined },
  ) => Packed<Extract<keyof S, string>, Id, Bits>;
  /** Every field, in declaration order. */
  readonly toRecord: (value: Packed<Extract<keyof S, string>, Id, Bits>) => {
    -readonly [Name in keyof S]: Got<S[Name], Bits>;
  };
  /** Checks a number, a bigint or a numeric string from outside. */
  readonly fromBits: (
    bits: number | bigint | string,
    options?: BitsOptions,
  ) => Packed<Extract<keyof S, string>, Id, Bits>;
  /** Whether `x` is a value with no unknown bit. */
  readonly isValid: (x: unknown) => x is Packed<Extract<keyof S, string>, Id, Bits>;
  /** `response=true opcode=status options=none rcode=0`, which `parse` reads back. */
  readonly format: (value: Packed<Extract<keyof S, string>, Id, Bits>) => string;
  /** Reads such text, in any order. Fields left out are 0. */
  readonly parse: (text: string, options?: ReadOptions) => Packed<Extract<keyof S, string>, Id, Bits>;
  /** As `parse`, but gives `undefined` for text that it would refuse. */
  readonly tryParse: (text: string, options?: ReadOptions) => Packed<Extract<keyof S, string>, Id, Bits> | undefined;
  /** For the library's own use. */
  readonly "~layout": () => readonly {
    readonly name: string;
    readonly mask: bigint;
    readonly shift: bigint;
    readonly flags?: AnyDefinition;
  }[];
}

// biome-ignore lint/suspicious/noExplicitAny: brands are invariant, so nothing but `any` stands for all of them.
type Any = any;

/** Any definition of fields: the constraint for generic code. */
export interface AnyFields extends Pick<Fields<FieldsSpec>, "names" | "~layout"> {
  /** Checks an integer from outside. */
  readonly fromBits: (bits: number | bigint | string, options?: BitsOptions) => Any;
}
