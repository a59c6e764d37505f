// A user's library that exports what it gets from modebits, with no annotations. Its declarations must build.
import { mysqlTable } from "drizzle-orm/mysql-core";
import { pgTable } from "drizzle-orm/pg-core";
import "fast-check";
import {
  defineBigFlags,
  defineFields,
  defineFlags,
  defineHierarchy,
  flagsFromEnum,
  fromForm,
  layoutOf,
  Mode,
  modeSchema,
  remap,
  schemaOf,
} from "modebits";
import { add, has, mysqlFlags, pgFlags } from "modebits/drizzle";
import { pipeable, pipeableMode } from "modebits/fp";
import * as tasks from "modebits/fp/fs";
import { chmod, chmodTree, defaultAdapter, explainAccess, scanTree } from "modebits/fs";
import { kyselyFlags } from "modebits/kysely";
import { defineFlags as defineMini } from "modebits/mini";
import { flagField } from "modebits/mongodb";
import { checkTree, loadRules, restoreModes } from "modebits/rules";
import { flagColumn } from "modebits/sql";
import { arbitraryFlags, arbitraryMode } from "modebits/testing";
import { zodFlags, zodMode } from "modebits/zod";

export const Role = defineFlags(["writer", "editor"], { name: "Role", aliases: { staff: ["writer"] } });
export const Adopted = flagsFromEnum({ A: 1 });
export const definitions = [{ ...Role }, { ...Mode }, { ...Adopted }, defineBigFlags(3)] as const;
export const values = [Role.all, Adopted.all, Mode.parse("644"), Mode.user(Mode.all), Mode.compile("u+x")] as const;
export const outside = [
  schemaOf(Role),
  modeSchema["~standard"].validate(""),
  fromForm(Role, new FormData(), "r"),
] as const;
export const layouts = [layoutOf(Role), remap(Role, Role)] as const;
export const files = [
  chmod("f", "u+x"),
  chmodTree("d", "u+x"),
  { ...defaultAdapter },
  tasks.chmodTree("d", "u+x"),
] as const;

export const column = { ...flagColumn(Role, { dialect: "sqlite", name: "roles" }) };
export const kysely = { ...kyselyFlags(Role, { dialect: "sqlite" }) };
export const users = pgTable("users", { roles: pgFlags(Role).notNull() });
export const drizzle = [has(users.roles, "staff"), pgFlags(Role), mysqlTable("t", { mode: mysqlFlags(Mode) })] as const;

export const fp = [pipeable(Role), pipeable(Mode), { ...pipeable(Role) }, { ...pipeableMode }] as const;
export const arbitraries = [arbitraryFlags(Role), arbitraryMode()] as const;

export const Plain = defineFlags(["a", "b"], { name: "Plain" });
export const Header = defineFields({
  on: { bit: 0 },
  kind: { mask: 6, values: { x: 1 } },
  roles: { flags: Plain, shift: 4 },
});
export const fields = [{ ...Header }, Header.of({ on: true }), Header.toRecord(Header.of())] as const;
export const hierarchy = { ...defineHierarchy(Role, { editor: ["writer"] }) };
export const trees = [
  scanTree("d"),
  explainAccess("f", "read"),
  checkTree("d", loadRules("f")),
  restoreModes("d", ""),
] as const;
export const stores = [{ ...flagField(Role, { path: "roles" }) }, add(users.roles, "staff"), has] as const;
export const codecs = [
  zodFlags(Role),
  zodMode(),
  zodFlags(Role, { as: "names" }),
  schemaOf(Role, { as: "integer" }),
] as const;
export const minis = [defineMini(["a"]), { ...defineMini(["a"]) }] as const;
