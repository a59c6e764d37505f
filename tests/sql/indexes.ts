import assert from "node:assert/strict";
import { defineBigFlags, defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { refuses } from "../support/test.ts";
import { recreate } from "./tables.ts";

export function indexes(test, dialect) {
  const F = defineFlags({ common: 1, rare: 4, wide: 0x30, top: 2 ** 31 });
  if (dialect === "mysql") {
    return test("createIndex is refused, with a pointer to the recipe", () => {
      const column = flagColumn(F, { dialect, table: "t", name: "f", signBit: true });
      refuses(() => column.createIndex("rare"), "UNSUPPORTED", /generated column/);
    });
  }

  for (const shape of [
    { signBit: true },
    { type: "bigint" },
    ...(dialect === "postgres" ? [{ type: "numeric" }] : []),
  ]) {
    test(`${JSON.stringify(shape)}: plans use the index, also when the condition has more flags`, async (db) => {
      const column = flagColumn(F, { dialect, table: "t", name: "f", nullable: true, ...shape });
      await recreate(db, "t", `id integer, ${column.definition()}`);
      await db.query(`INSERT INTO t WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50000)
        SELECT i, CASE WHEN i % 2500 = 1 THEN ${column.encode(F.all)} ELSE i % 2 END FROM n`);
      const plan = async (condition) =>
        JSON.stringify(
          await db.query(`EXPLAIN ${dialect === "sqlite" ? "QUERY PLAN" : ""} SELECT id FROM t u WHERE ${condition}`),
          (_, x) => (typeof x === "bigint" ? 0 : x),
        );
      const u = column.as("u");
      assert.doesNotMatch(await plan(u.has("rare")), /t_f_bit/);
      for (const flag of ["rare", "wide", "top"]) await db.query(u.createIndex(flag));
      await db.query("ANALYZE");

      assert.match(await plan(u.has("rare")), /t_f_bit2/);
      assert.match(await plan(u.has(["common", "rare"])), /t_f_bit2/);
      assert.match(await plan(`${u.has("top")} AND ${u.hasNone("common")}`), /t_f_bit31/);
      assert.match(await plan(u.has("wide")), /t_f_bit4/);
      assert.match(await plan(column.at("u.f").has("rare")), /t_f_bit2/);
      assert.match(await plan(u.hasAny(["rare", "top"])), /t_f_bit2.*t_f_bit31/);

      const ranked = flagColumn(defineHierarchy(F, { top: ["rare"] }), { dialect, table: "t", name: "f", ...shape }).as(
        "u",
      );
      assert.match(await plan(ranked.has("rare")), /t_f_bit2.*t_f_bit31/);
      for (const bit of [2, 31]) await db.query(`DROP INDEX t_f_bit${bit}`);
      await db.query(ranked.createIndex("rare"));
      await db.query("ANALYZE");
      for (const input of ["rare", ["common", "rare"]]) assert.match(await plan(ranked.has(input)), /t_f_bit2/);
    });
  }

  test("indexes of long names do not collide", async (db) => {
    const table = `x${"é".repeat(30)}`;
    const columns = ["first", "second"].map((name) => flagColumn(defineBigFlags(2), { dialect, table, name }));
    await recreate(db, `"${table}"`, columns.map((column) => column.definition()).join());
    for (const column of columns) for (const flag of ["bit0", "bit1"]) await db.query(column.createIndex(flag));
    const catalogue =
      dialect === "sqlite" ? "sqlite_master WHERE type = 'index' AND tbl_name" : "pg_indexes WHERE tablename";
    assert.equal((await db.query(`SELECT 1 FROM ${catalogue} = '${table}'`)).length, 4);
  });
}
