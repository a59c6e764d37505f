// What needs no database: the refusals.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Crud, defineBigFlags, defineFlags } from "modebits";
import { flagColumn } from "modebits/sql";
import { refuses } from "../support/test.ts";

const column = (F, options) => flagColumn(F, { dialect: "postgres", name: "f", ...options });

test("a definition that does not fit its column is refused", () => {
  for (const [type, width] of Object.entries({ smallint: 15, integer: 31, bigint: 63 })) {
    assert.match(column(defineBigFlags(width), { type }).definition(), new RegExp(`^"f" ${type} NOT NULL DEFAULT 0$`));
    refuses(() => column(defineBigFlags(width + 1), { type }), "TOO_LARGE", /a wider type, or signBit: true$/);
    refuses(() => column(defineBigFlags(width + 2), { type, signBit: true }), "TOO_LARGE", /a wider type$/);
  }
  refuses(() => column(defineFlags(32)), "TOO_LARGE", /this integer column holds 31/);
  refuses(() => column(defineBigFlags(216), { dialect: "mysql", type: "numeric" }), "TOO_LARGE", /holds 215/);
});

test("bad options and inputs are refused", () => {
  const options = [
    { dialect: "oracle" },
    { type: "text" },
    { signBit: "yes" },
    { nullable: 0 },
    { signbit: true },
    { type: "numeric", signBit: true },
  ];
  for (const bad of [...options, { name: "" }, { name: undefined }, { table: "a\0b" }])
    refuses(() => column(Crud, bad), "INVALID_OPTION");
  refuses(() => column(Crud).as(undefined), "INVALID_OPTION");
  refuses(() => column(Crud, { default: "red" }), "UNKNOWN_FLAG");
  refuses(() => column(Crud).has(undefined), "INVALID_INPUT");
  refuses(() => column(Crud).has("read; DROP TABLE t"), "UNKNOWN_FLAG");
  refuses(() => column(Crud).set({ read: "0" }), "INVALID_INPUT");
  refuses(() => column(Crud).createIndex("read"), "INVALID_OPTION", /table/);
  refuses(() => column(Crud, { table: "t" }).createIndex("all"), "INVALID_INPUT");
});

test("decode takes what drivers give, and keeps unknown bits", () => {
  const { decode, encode } = column(Crud, { type: "smallint" });
  assert.deepEqual([65, 65n, "65", "65.00", null, 2 ** 20].map(decode), [65, 65, 65, 65, 0, 2 ** 20]);
  for (const cell of [undefined, "", "read", 1.5, "1.5", Number.NaN, true, -1])
    refuses(() => decode(cell), "INVALID_BITS");
  refuses(() => decode(2 ** 40), "TOO_LARGE");
  refuses(() => column(Crud, { type: "smallint", signBit: true }).decode(40_000), "INVALID_BITS", /out of range/);
  refuses(() => column(defineFlags({ level: 3 })).decode(1), "INVALID_BITS", /part of/);
  refuses(() => encode(2 ** 15), "TOO_LARGE");
  for (const value of [undefined, null, "read", Number.NaN, 1n]) refuses(() => encode(value), "INVALID_INPUT");
});

test("remap mentions only the flags that move", () => {
  const sql = column(defineFlags(["a", null, "b"])).remap(defineFlags(["a", "b"]));
  assert.equal(sql, '((COALESCE("f", 0) & ~6) | CASE WHEN ("f" & 2) = 2 THEN 4 ELSE 0 END)');
});
