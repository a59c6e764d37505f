import assert from "node:assert/strict";
import { test } from "node:test";
import { PermissionFlagsBits } from "discord-api-types/v10";
import { bigFlagsFromEnum, flagsFromEnum } from "modebits";
import typescript from "typescript5";
import { refuses } from "../support/test.ts";
import { checkEveryMember } from "./every-member.ts";

test("Discord's permissions are adopted as they are", () => {
  const Permission = bigFlagsFromEnum(PermissionFlagsBits);
  for (const [name, value] of Object.entries(PermissionFlagsBits)) assert.equal(Permission.flags[name], value);
  assert.equal(Permission.names.length, new Set(Object.values(PermissionFlagsBits)).size);
  const { KickMembers, ModerateMembers } = PermissionFlagsBits;
  assert.deepEqual(Permission.toNames(KickMembers | ModerateMembers), ["KickMembers", "ModerateMembers"]);
  refuses(() => Permission.has(Permission.all, 1), "INVALID_INPUT");
  refuses(() => flagsFromEnum(PermissionFlagsBits), "TOO_LARGE", /bigFlagsFromEnum/);
});

const options = { notFlags: ["PropertyExcludes", "NamespaceModuleExcludes"] };

test("TypeScript's SymbolFlags is adopted, once its two other members that are 0 are listed", () => {
  const { SymbolFlags } = typescript;
  const F = flagsFromEnum(SymbolFlags, options);
  const members = Object.entries(SymbolFlags).filter(([, value]) => typeof value === "number");
  assert.ok(members.length > 50);
  for (const [name, value] of members) assert.deepEqual([F.flags[name], F.of(value)], [value >>> 0, value >>> 0], name);
  assert.deepEqual(F.toNames(SymbolFlags.Variable), ["FunctionScopedVariable", "BlockScopedVariable"]);
  assert.ok(F.has(SymbolFlags.All, SymbolFlags.Class | SymbolFlags.Interface));
  assert.ok(F.equals(SymbolFlags.All, F.flags.All));
});

test("every member of SymbolFlags is valid, passes fromBits and survives as text", () =>
  checkEveryMember(typescript.SymbolFlags, options));
