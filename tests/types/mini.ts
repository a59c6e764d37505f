// modebits/mini has the full definition's types, so that moving up changes one import.
import { defineFlags as defineFull, type FlagsOf as FullFlagsOf } from "modebits";
import { type Definition, defineFlags, type Flags, type FlagsOf, type Input, type NameOf } from "modebits/mini";

const Role: Definition<"writer" | "editor", "Role"> = defineFlags(["writer", null, "editor"], { name: "Role" });
const Full = defineFull(["writer", null, "editor"], { name: "Role" });

const role: FlagsOf<typeof Role> = Full.of("writer");
const same: FullFlagsOf<typeof Full> & Flags<"writer" | "editor", "Role"> = Role.add(role, "editor");
const names: NameOf<typeof Role>[] = Role.toNames(same);
const input: Input<typeof Role> = names;
Full.has(Role.of(input), "all");

// @ts-expect-error: a misspelt name
Role.has(role, "edtor");
// @ts-expect-error: a plain number
Role.has(5, "editor");
// @ts-expect-error: another definition's value
Role.has(defineFlags(["writer", "editor"]).all, "editor");
// @ts-expect-error: only the full definition has this
Role.format(role);
// @ts-expect-error: it takes only a list
defineFlags({ read: 1 });
// @ts-expect-error: and only the name option
defineFlags(["a"], { order: "high-first" });
