import type { StandardSchemaV1 } from "@standard-schema/spec";
import {
  applyOverrides,
  Crud,
  defineBigFlags,
  defineFlags,
  defineHierarchy,
  explainOverrides,
  type FlagsOf,
  fromForm,
  layoutOf,
  type Mode,
  modeSchema,
  remap,
  schemaOf,
  toForm,
} from "modebits";
import { flagField } from "modebits/mongodb";
import { flagColumn } from "modebits/sql";
import { expectType } from "./expect.ts";

const Role = defineFlags(["writer", "editor"], { aliases: { staff: ["writer", "editor"] } });
type Role = FlagsOf<typeof Role>;
const roles = flagColumn(Role, { dialect: "postgres", name: "roles", default: "writer" });
expectType<Role>()(roles.decode("1"));
expectType<number>()(roles.encode(Role.all));
const Big = defineBigFlags(["a"]);
expectType<bigint>()(flagColumn(Big, { dialect: "mysql", name: "big" }).encode(Big.all));
expectType<Role>()(remap(layoutOf(Crud), Role)(1));
roles.set(fromForm(Role, new FormData(), "roles", { only: "staff" }));
Role.set(Role.none, fromForm(Role, new URLSearchParams(), "roles"));

declare function outputOf<S extends StandardSchemaV1>(schema: S): StandardSchemaV1.InferOutput<S>;
expectType<Role>()(outputOf(schemaOf(Role)));
expectType<Mode>()(outputOf(modeSchema));

// @ts-expect-error another definition's name
roles.has("read");
// @ts-expect-error another definition's value
roles.encode(Crud.all);
// @ts-expect-error an index is for a flag
roles.createIndex("staff");
// @ts-expect-error a misspelt default
flagColumn(Role, { dialect: "sqlite", name: "roles", default: "writr" });
// @ts-expect-error a misspelt offer
schemaOf(Role, { only: ["writr"] });

const may = flagColumn(Crud, { dialect: "postgres", name: "may" });
roles.at(roles.expand(defineHierarchy(Role, { editor: ["writer"] }))).has(roles.as("other"));
expectType<string | Uint8Array>()(
  flagColumn(Role, { dialect: "mysql", name: "f", type: "bit", width: 8 }).encode(Role.all),
);
expectType<Role>()(flagField(Role, { path: "roles" }).decode(null));
// @ts-expect-error another definition's column
roles.has(may);
// @ts-expect-error another definition's hierarchy
may.expand(defineHierarchy(Role, {}));
// @ts-expect-error a misspelt flag
roles.fromBooleans({ writr: "is_writer" });
// @ts-expect-error another definition's name
flagField(Role, { path: "roles" }).has("read");

expectType<string>()(flagColumn(Crud, { dialect: "sqlite", name: "f", cells: "text" }).as("t").encode(Crud.all));

const Ranks = defineHierarchy(Role, { editor: ["writer"] });
const ranks = flagColumn(Ranks, { dialect: "postgres", name: "roles", default: "writer" });
expectType<Role>()(ranks.decode(ranks.encode(Ranks.remove(Ranks.of("editor"), "staff"))));
ranks.at(ranks.expand()).has(roles.as("other"));
ranks.set(fromForm(Ranks, { roles: ["writer"] }, "roles", { only: "editor", current: Role.all }));
expectType<{ writer?: boolean; editor?: boolean }>()(outputOf(schemaOf(Ranks, { as: "patch" })));
for (const input of toForm(Ranks, null, "roles"))
  if (input.type === "checkbox") expectType<"writer" | "editor">()(input.value);
// @ts-expect-error a hierarchy keeps its definition's names
ranks.has("read");
// @ts-expect-error another definition's value
fromForm(Ranks, {}, "roles", { current: Crud.all });

expectType<Role>()(applyOverrides(Ranks, Role.none, [{ allow: "staff", deny: null }, null, {}], { bypass: "editor" }));
expectType<number | "value" | "bypass">()(explainOverrides(Role, Role.all, [{ deny: [Role.all] }], "writer").by);
ranks.at(ranks.applyOverrides([{ allow: roles.as("a"), deny: "writer" }, null], { bypass: "editor" })).has("writer");
// @ts-expect-error a misspelt key
applyOverrides(Role, Role.none, [{ denny: "writer" }]);
// @ts-expect-error an override that is undefined
applyOverrides(Role, Role.none, [undefined]);
// @ts-expect-error another definition's value
applyOverrides(Role, Role.none, [{ deny: Crud.all }]);
// @ts-expect-error another definition's starting value
applyOverrides(Role, Crud.all, []);
// @ts-expect-error an alias is not one flag
applyOverrides(Role, Role.none, [], { bypass: "staff" });
// @ts-expect-error another definition's name
explainOverrides(Role, Role.none, [], "read");
// @ts-expect-error another definition's column
roles.applyOverrides([{ deny: may }]);
// @ts-expect-error an alias is not one flag
roles.generatedColumn("staff", { name: "is_staff" });
