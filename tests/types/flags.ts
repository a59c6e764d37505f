// Compiled, never run. "modebits" is the built package.
import { PermissionFlagsBits } from "discord-api-types/v10";
import {
  type AnyDefinition,
  bigFlagsFromEnum,
  Crud,
  type Definition,
  defineBigFlags,
  defineFlags,
  defineHierarchy,
  type ErrorCode,
  type FlagSpec,
  type Flags,
  type FlagsOf,
  flagsFromEnum,
  type Input,
  type Member,
  Mode,
  ModebitsError,
  type NameOf,
} from "modebits";
import typescript from "typescript5";
import type * as SecondCopy from "../../.scratch/second-copy/mod.js";
import { expectType } from "./expect.ts";

const Role = defineFlags(["writer", null, "editor"], {
  name: "Role",
  aliases: { staff: ["boss", "writer"], boss: ["editor"] },
});
type Role = FlagsOf<typeof Role>;
const role = Role.of("writer", ["staff", Role.flags.editor], new Set(["all"] as const));
expectType<Flags<"writer" | "editor", "Role">>()(role);
expectType<("writer" | "editor")[]>()(Role.toNames(role));
expectType<{ writer: boolean; editor: boolean }>()(Role.toRecord(role));
role satisfies number;
"staff" satisfies Input<typeof Role>;
Role.set(role, { staff: true, all: false, writer: undefined });
declare const outside: unknown;
if (Role.isValid(outside)) expectType<Role>()(outside);

// @ts-expect-error an alias is no flag name
"staff" satisfies NameOf<typeof Role>;
// @ts-expect-error a raw number as a value
Role.has(5, "writer");
// @ts-expect-error a raw number as an input
Role.has(role, 1);
// @ts-expect-error a misspelt name
Role.has(role, "edtor");
// @ts-expect-error a missing input
Role.has(role, undefined);
// @ts-expect-error a misspelt key
Role.set(role, { edtor: true });
// @ts-expect-error not a boolean
Role.set(role, { editor: "0" });
// @ts-expect-error the algebra takes values
Role.union(role, "writer");
// @ts-expect-error a misspelt alias target
defineFlags(["a"], { aliases: { x: ["b"] } });

const Subset = defineFlags(["writer"], { name: "Role" });
const Renamed = defineFlags(["writer", "editor"], { name: "Other" });
const Big = defineBigFlags(["writer", "editor"], { name: "Role" });
Big.all satisfies bigint;
// @ts-expect-error a subset's value
Role.has(Subset.all, "writer");
// @ts-expect-error a superset's value
Subset.has(role, "writer");
// @ts-expect-error another name
Role.has(Renamed.all, "writer");
// @ts-expect-error a bigint
Role.has(Big.all, "writer");
// @ts-expect-error another definition's value as an input
Role.has(role, Crud.all);

declare const fromSecondCopy: SecondCopy.Flags<"writer" | "editor", "Role">;
Role.has(fromSecondCopy, "writer");

expectType<readonly ("bit0" | "bit1" | "bit2")[]>()(defineFlags(3).names);
expectType<readonly ("a" | "b" | "c")[]>()(defineFlags({ a: 1, b: { bit: 4, glyph: ["b", "x"] }, c: {} }).names);

export const Annotated: Definition<"a" | "b", "Id", "both"> = defineFlags(["a", "b"], {
  name: "Id",
  aliases: { both: ["a", "b"] },
});
export const AnnotatedBig: Definition<"a", "", never, bigint> = defineBigFlags(["a"]);
// @ts-expect-error a name too many
export const TooMany: Definition<"a" | "b"> = defineFlags(["a"]);
// @ts-expect-error a name too few
export const TooFew: Definition<"a"> = defineFlags(["a", "b"]);
// @ts-expect-error a name option that was not given
export const WrongId: Definition<"a", "Id"> = defineFlags(["a"]);
// @ts-expect-error an alias that was not given
export const WrongAlias: Definition<"a", "", "x"> = defineFlags(["a"]);
// @ts-expect-error not big
export const WrongKind: Definition<"a", "", never, bigint> = defineFlags(["a"]);

function grant<D extends AnyDefinition>(definition: D, value: FlagsOf<D>, input: Input<D>): FlagsOf<D> {
  return definition.add(value, input);
}
expectType<Role>()(grant(Role, role, "staff"));
expectType<Mode>()(grant(Mode, Mode.none, "sticky"));
grant({ ...Role, canEdit: (value: Role) => Role.has(value, "editor") }, role, "editor");
grant(Big, Big.none, "editor");
// @ts-expect-error generic code keeps the names
grant(Role, role, "sticky");

enum Access {
  Read = 1,
  Write = 2,
}
const Adopted = flagsFromEnum(Access);
Adopted.has(Access.Read | Access.Write, Access.Read);
grant(Adopted, Adopted.none, Access.Write);
export const AnnotatedEnum: Definition<
  keyof typeof Access,
  "",
  never,
  number,
  Member<typeof Access, number>
> = flagsFromEnum(Access);
// @ts-expect-error another definition's value
Adopted.has(role, "Read");
// @ts-expect-error no member has this value
Adopted.has(64, "Read");
flagsFromEnum(Access, { notFlags: ["Read"] });
// @ts-expect-error no such member
flagsFromEnum(Access, { notFlags: ["Raed"] });
const Constants = { Read: 1, Write: 2 } as const;
flagsFromEnum(Constants).has(Constants.Read | Constants.Write, Constants.Read);
flagsFromEnum(typescript.SymbolFlags).has(typescript.SymbolFlags.Class | typescript.SymbolFlags.Enum, "Class");
bigFlagsFromEnum(Access).has(Access.Read, Access.Write);
const Permission = bigFlagsFromEnum(PermissionFlagsBits);
Permission.has(PermissionFlagsBits.Speak | PermissionFlagsBits.Stream, PermissionFlagsBits.Speak);
// @ts-expect-error a number among bigints
Permission.has(1, "Speak");
// @ts-expect-error a misspelt member
Permission.has(Permission.none, "Speek");

// @ts-expect-error a misspelt key beside a right one
defineFlags({ a: { bit: 1 }, b: { bit: 3, lable: "B" } });
// @ts-expect-error the same, with aliases
defineFlags({ a: { bit: 3, lable: "A" } }, { aliases: { x: ["a"] } });
const misspelt = { a: 1n, b: { label: "B", bits: 3 } } as const;
// @ts-expect-error the same, in a constant
defineBigFlags(misspelt);
defineFlags({ a: Crud.flags.read, b: { mask: Crud.flags.create }, c: {} as Record<string, never>, d: JSON.parse("8") });
// Generic callers compile.
void (<const S extends Record<string, number | FlagSpec> | readonly string[]>(spec: S) => defineFlags(spec));
void (<S extends Record<string, Crud>>(spec: S) => defineBigFlags(spec));
void (<Name extends string>(spec: Record<Name, FlagSpec>) => defineFlags(spec));
void (<Mask extends number, Full extends FlagSpec>(a: Mask, b: Full) => defineFlags({ a, b, c: { mask: a } }));

const Current = defineFlags(["read", "discuss"], { renamed: { comment: "discuss", legacy: null } });
expectType<Definition<"read" | "discuss">>()(Current);
// @ts-expect-error an old name is in no type
Current.has(Current.all, "comment");
// @ts-expect-error a misspelt new name
defineFlags(["read"], { renamed: { view: "raed" } });
if (Role.isName(outside)) expectType<"writer" | "editor">()(outside);
expectType<("writer" | "editor")[]>()(["x"].filter(Role.isName));

declare const maybe: Role | null | undefined;
Role.has(maybe, "writer") && Role.hasAny(maybe, "staff");
const Ranks = defineHierarchy(Role, { editor: ["writer"] });
Ranks.has(maybe, "writer") && Ranks.hasAny(maybe, "staff");
// @ts-expect-error a missing user must not pass a test for a ban
Role.hasNone(maybe, "writer");
// @ts-expect-error the same, in a hierarchy
Ranks.hasNone(maybe, "writer");

expectType<Role>()(Role.fromBits("ff", { radix: 16, signed: true, unknown: "drop" }));
// @ts-expect-error no such radix
Role.fromBits("ff", { radix: 36 });

// instanceof narrows, though the class has a test of its own for it.
export function codeOf(error: unknown): ErrorCode | undefined {
  return error instanceof ModebitsError ? error.code : undefined;
}
