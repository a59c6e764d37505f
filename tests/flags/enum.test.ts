import assert from "node:assert/strict";
import { test } from "node:test";
import { PermissionFlagsBits } from "discord-api-types/v10";
import { bigFlagsFromEnum, flagsFromEnum } from "modebits";
import typescript from "typescript5";
import { refuses } from "../support/test.ts";

test("Discord's permissions are adopted as they are", () => {
  const Permission = bigFlagsFromEnum(PermissionFlagsBits);
  for (const [name, value] of Object.entries(PermissionFlagsBits)) assert.equal(Permission.flags[name], value);
  assert.equal(Permission.names.length, new Set(Object.values(PermissionFlagsBits)).size);
  const { KickMembers, ModerateMembers } = PermissionFlagsBits;
  assert.deepEqual(Permission.toNames(KickMembers | ModerateMembers), ["KickMembers", "ModerateMembers"]);
  refuses(() => Permission.has(Permission.all, 1), "INVALID_INPUT");
  refuses(() => flagsFromEnum(PermissionFlagsBits), "TOO_LARGE", /bigFlagsFromEnum/);
});

test("TypeScript's SymbolFlags is adopted as it is", () => {
  const { SymbolFlags } = typescript;
  const F = flagsFromEnum(SymbolFlags);
  const members = Object.entries(SymbolFlags).filter(([, value]) => typeof value === "number");
  assert.ok(members.length > 50);
  for (const [name, value] of members) assert.deepEqual([F.flags[name], F.of(value)], [value >>> 0, value >>> 0], name);
  assert.deepEqual(F.toNames(SymbolFlags.Variable), ["FunctionScopedVariable", "BlockScopedVariable"]);
  assert.ok(F.has(SymbolFlags.All, SymbolFlags.Class | SymbolFlags.Interface));
  assert.ok(F.equals(SymbolFlags.All, F.flags.All));
});

enum Access {
  None = 0,
  Both = 3,
  Write = 2,
  Read = 1,
  View = Read,
  Level = 0xf0,
  Beyond = 0x101,
  Top = 1 << 31,
}

test("members that are zero, repeat or overlap smaller ones become aliases", () => {
  const F = flagsFromEnum(Access, { name: "Access", aliases: { mine: ["Both", "Top"] } });
  assert.deepEqual(F.names, ["Write", "Read", "Level", "Top"]);
  assert.deepEqual(
    [F.flags.None, F.flags.Both, F.flags.View, F.flags.Beyond, F.flags.mine],
    [0, 3, 1, 0x101, 2 ** 31 + 3],
  );
  assert.equal(F.format(Access.Top | Access.Beyond), "Read | Top | 0x100");
  assert.deepEqual([F.parse("Beyond"), F.parse("Beyond", "names", { unknown: "drop" })], [0x101, 1]);
  assert.equal(F.add(Access.Read, Access.Top), 2 ** 31 + 1);
});

test("members named all and none must mean what those do", () => {
  assert.deepEqual(flagsFromEnum({ none: 0, a: 1, b: 2, all: 3 }).flags, { a: 1, b: 2, all: 3, none: 0 });
  for (const source of [
    { a: 1, b: 2, c: 4, all: 3 },
    { a: 1, none: 1 },
  ])
    refuses(() => flagsFromEnum(source), "INVALID_DEFINITION", /taken/);
  assert.deepEqual(flagsFromEnum({ a: 1, b: 2, both: 3 }).flags.both, 3);
});

test("a wide enum's number members work with its bigint values", () => {
  const Wide = { Low: 1, Top: 1 << 31, High: 2 ** 40 };
  const F = bigFlagsFromEnum({ ...Wide, Higher: 1n << 80n });
  assert.deepEqual([F.add(Wide.Low, Wide.High), F.of(Wide.Top), F.of(0)], [2n ** 40n + 1n, 2n ** 31n, 0n]);
  assert.ok(F.has(F.all, [Wide.High, F.flags.Higher]) && F.equals(Wide.Low, 1n));
  for (const bad of [Number.NaN, 0.5, -(2 ** 40), -1n]) refuses(() => F.has(F.all, bad), "INVALID_INPUT");
});

test("what is no numeric enum is refused", () => {
  for (const source of [null, undefined, 5, "ab", [1, 2], new Map()]) {
    for (const adopt of [flagsFromEnum, bigFlagsFromEnum])
      refuses(() => adopt(source), "INVALID_DEFINITION", /expected an enum/);
  }
  for (const source of [{ A: "a" }, { A: "A" }, { A: 1, B: "A" }, { A: 0.5 }])
    refuses(() => flagsFromEnum(source), "INVALID_DEFINITION", /not a mask/);
});
