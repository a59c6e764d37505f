import assert from "node:assert/strict";
import { Crud, defineBigFlags, defineFlags, defineHierarchy, remap } from "modebits";
import { flagColumn } from "modebits/sql";
import { recreate, tableOf, valuesOf } from "./tables.ts";

export function schemaWork(test, dialect) {
  test("a table in another schema is queried and indexed", async (db) => {
    await db.query(dialect === "sqlite" ? "ATTACH ':memory:' AS app" : "CREATE SCHEMA app");
    const column = flagColumn(Crud, { dialect, schema: "app", table: "members", name: "may", default: "read" });
    await db.query(`CREATE TABLE app.members (id integer, ${column.definition()}, CHECK ${column.constraint()})`);
    if (dialect !== "mysql") await db.query(column.createIndex("read"));
    await db.query("INSERT INTO app.members (id) VALUES (1)");
    await db.query(`UPDATE app.members SET may = ${column.add("update")} WHERE ${column.has("read")}`);
    assert.equal(column.decode((await db.query("SELECT may FROM app.members"))[0].may), 5);
  });

  for (const type of dialect === "sqlite" ? ["integer"] : ["integer", "numeric"]) {
    test(`${type}: the constraint refuses unknown bits and part of a flag, and lets retired bits pass`, async (db) => {
      const column = flagColumn(defineFlags({ one: 1, wide: 0b10100 }, { retired: 2 }), {
        dialect,
        type,
        name: "f",
        nullable: true,
      });
      await recreate(db, "t", `${column.definition()}, CHECK ${column.constraint()}`);
      for (const cell of ["NULL", 0, 3, 20, 23]) await db.query(`INSERT INTO t VALUES (${cell})`);
      for (const cell of [4, 16, 8, 32, -1])
        await assert.rejects(db.query(`INSERT INTO t VALUES (${cell})`), /constraint/i, `${cell}`);
    });

    test(`${type}: with the constraint, a cell cannot be anything but an integer`, async (db) => {
      const column = flagColumn(Crud, { dialect, type, name: "f" });
      await recreate(db, "t", `id integer, ${column.definition()}, CHECK ${column.constraint()}`);
      await db.query("INSERT INTO t VALUES (0, 1)");
      // The first is what a tagged template binds when its raw form is forgotten.
      const cells = [column.add("update"), "read", "NaN", "Infinity"];
      // MySQL rounds a fraction before any constraint sees it.
      if (dialect !== "mysql") cells.push("1.5");
      if (dialect === "sqlite") cells.push(Uint8Array.of(49));
      const update = (cell) => db.query(`UPDATE t SET f = ${dialect === "postgres" ? "$1" : "?"}`, [cell]);
      for (const cell of cells) await assert.rejects(update(cell), /constraint|invalid input|incorrect/i, `${cell}`);
      assert.deepEqual(await valuesOf(db, column), [1]);
      await update("5");
      assert.deepEqual(await valuesOf(db, column), [5]);
    });

    test(`${type}: fromBooleans moves boolean columns into flags, and leaves the other bits`, async (db) => {
      const column = flagColumn(Crud, { dialect, type, table: "t", name: "f" });
      await recreate(db, "t", `id integer, can_read boolean, updates boolean, ${column.definition()}`);
      await db.query("INSERT INTO t VALUES (1, true, false, 6), (2, NULL, true, 65)");
      await db.query(`UPDATE t SET f = ${column.fromBooleans({ read: "can_read", update: "updates" })}`);
      assert.deepEqual(await valuesOf(db, column), [3, 68]);
    });
  }

  if (dialect === "postgres") {
    test("4,096 flags in a numeric: two operands, aggregates and a hierarchy", async (db) => {
      const F = defineBigFlags(4096);
      const odd = F.of(F.names.filter((_, index) => index % 2));
      const column = await tableOf(db, F, { dialect, type: "numeric" }, [odd, F.of("bit4095", "bit0")]);
      const other = column.at("SELECT f FROM t WHERE id = 0");
      const H = defineHierarchy(F, { bit4095: ["bit2001"] });
      const [row] = await db.query(
        `SELECT ${column.toggle(other)} AS a, ${column.expand(H)} AS b, ${column.hasAny("all")} AS c FROM t WHERE id = 1`,
      );
      const [{ union }] = await db.query(`SELECT ${column.unionOfRows()} AS union FROM t`);
      assert.deepEqual(
        [column.decode(row.a), column.decode(row.b), row.c],
        [F.toggle(odd, ["bit4095", "bit0"]), F.of("bit4095", "bit2001", "bit0"), true],
      );
      assert.equal(column.decode(union), F.add(odd, "bit4095"));
    });

    test("4,096 flags in a numeric: every mask is exact, and still matches an index with its digits", async (db) => {
      const F = defineBigFlags(4096);
      const values = [F.all, F.remove(F.all, "bit3000"), F.remove(F.all, "bit4095"), F.of("bit3000")];
      const column = await tableOf(db, F, { dialect, type: "numeric" }, values);
      const ids = async (condition) => (await db.query(`SELECT id FROM t WHERE ${condition}`)).map(({ id }) => id);
      assert.deepEqual(await ids(column.has("all")), [0]);
      // Reversing the flags writes each power of two once, and their sum shows any that was rounded.
      const Reversed = defineBigFlags(F.names);
      await db.query(`UPDATE t SET f = ${column.remap(Reversed)}`);
      assert.deepEqual(await valuesOf(db, column), values.map(remap(Reversed, F)));

      await db.query(`CREATE INDEX by_digits ON t (id) WHERE mod(f, ${2n ** 3001n}) >= ${2n ** 3000n}`);
      await db.query("SET enable_seqscan = off");
      const plan = await db.query(`EXPLAIN SELECT id FROM t WHERE ${column.has(["bit3000", "bit4000"])}`);
      assert.match(JSON.stringify(plan), /by_digits/);

      const Wide = defineBigFlags({ run: 0xffn << 900n, split: (1n << 2000n) | (7n << 3000n) });
      const wide = await tableOf(db, Wide, { dialect, type: "numeric" }, [Wide.flags.run, Wide.all, 1n << 899n]);
      await db.query(`UPDATE t SET f = ${wide.expand(defineHierarchy(Wide, { run: ["split"] }))}`);
      assert.deepEqual(
        [await ids(wide.has("all")), await ids(wide.constraint())],
        [
          [0, 1],
          [0, 1],
        ],
      );
    });
  }

  if (dialect === "mysql") {
    test("an UNSIGNED or a SET column that was not declared as one is right or refused, even on a lax server", async (db) => {
      await db.query("SET sql_mode = ''");
      const F = defineFlags({ low: 1, top: 2 ** 31 });
      const signed = flagColumn(F, { dialect, name: "f", signBit: true });
      await recreate(db, "t", "id integer, f int unsigned");
      await db.query("INSERT INTO t VALUES (1, 1), (2, 2147483648), (3, NULL)");
      const ids = async (condition) => (await db.query(`SELECT id FROM t WHERE ${condition}`)).map(({ id }) => id);
      assert.deepEqual(
        [await ids(signed.hasNone("top")), await ids(signed.has("top")), await ids(signed.equals("top"))],
        [[1, 3], [2], [2]],
      );
      for (const id of [1, 3]) {
        for (const value of [signed.add("top"), signed.toggle("top"), signed.set({ top: true })]) {
          await assert.rejects(
            db.query(`UPDATE t SET f = ${value} WHERE id = ${id}`),
            /UNSIGNED value is out of range/,
          );
        }
      }

      const plain = flagColumn(defineFlags(["a", "b", "c"]), { dialect, name: "f" });
      await recreate(db, "t", "f set('a', 'b', 'c')");
      await db.query("INSERT INTO t VALUES ('a,c')");
      await db.query(`UPDATE t SET f = ${plain.add("b")}`);
      const [{ f }] = await db.query("SELECT f FROM t");
      assert.equal(f, "a,b,c");
      assert.throws(() => plain.decode(f), { code: "INVALID_BITS" });
    });
  }
}
