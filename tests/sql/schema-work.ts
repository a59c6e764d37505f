import assert from "node:assert/strict";
import { Crud, defineBigFlags, defineFlags, defineHierarchy } from "modebits";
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

  if (dialect !== "postgres") {
    test("fromBooleans reads the booleans of old schemas, and changes nothing if a cell is no boolean", async (db) => {
      const column = flagColumn(Crud, { dialect, name: "f" });
      const migrate = async (type, cells) => {
        await recreate(db, "t", `id integer, flag ${type}, ${column.definition()}`);
        await db.query(`INSERT INTO t VALUES ${cells.map((cell, id) => `(${id}, ${cell}, 2)`)}`);
        await db.query(`UPDATE t SET f = ${column.fromBooleans({ read: "flag" })}`);
        return (await valuesOf(db, column)).map((value) => Crud.has(value, "read"));
      };
      const words = [
        ["'t'", "'TRUE'", "'1'", "'Y'", "' yes '", "'on'"],
        ["'f'", "'False'", "'0'", "'N'", "''", "NULL"],
      ];
      const numbers = [
        [1, -1, 2],
        [0, "NULL"],
      ];
      const types = { "varchar(9)": words, boolean: numbers, "decimal(3,1)": numbers };
      if (dialect === "sqlite") types.boolean = words.map((some, index) => [...some, ...numbers[index]]);
      else
        Object.assign(types, {
          "enum('N','Y')": [["'Y'"], ["'N'"]],
          "enum('0','1')": [["'1'"], ["'0'"]],
          "bit(1)": [[1], [0]],
        });
      for (const [type, [yes, no]] of Object.entries(types))
        assert.deepEqual(await migrate(type, [...yes, ...no]), [...yes.map(() => true), ...no.map(() => false)], type);

      if (dialect === "mysql") await db.query("SET sql_mode = ''");
      await assert.rejects(migrate("varchar(9)", ["'t'", "'maybe'"]), /not a boolean/);
      assert.deepEqual(await valuesOf(db, column), [2, 2]);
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

    const HIGH = 2n ** 3000n;
    const inBits = (bits) => `B'${bits.toString(2).padStart(4096, "0")}'`;
    for (const [options, testInDigits] of [
      [{ type: "numeric" }, `mod(f, ${2n * HIGH}) >= ${HIGH}`],
      [{ type: "bit", width: 4096 }, `(f & ${inBits(HIGH)}) = ${inBits(HIGH)}`],
    ]) {
      test(`4,096 flags in a ${options.type}: masks are exact, and match an index that has their digits`, async (db) => {
        const F = defineBigFlags(4096);
        const ids = async (condition) => (await db.query(`SELECT id FROM t WHERE ${condition}`)).map(({ id }) => id);
        const values = [F.all, F.remove(F.all, "bit3000"), F.remove(F.all, "bit4095"), HIGH, F.none];
        const column = await tableOf(db, F, { dialect, ...options }, values);
        assert.deepEqual(await ids(column.has("all")), [0]);
        assert.deepEqual(await ids(column.hasNone(F.remove(F.all, HIGH))), [3, 4]);

        await db.query(`CREATE INDEX by_digits ON t (id) WHERE ${testInDigits}`);
        await db.query("SET enable_seqscan = off");
        const plan = await db.query(`EXPLAIN SELECT id FROM t WHERE ${column.has(["bit3000", "bit4000"])}`);
        assert.match(JSON.stringify(plan), /by_digits/);

        // One flag that implies all others writes each of their masks, and the sum shows any that was rounded.
        const Sparse = defineBigFlags(Array.from({ length: 4096 }, (_, bit) => (bit % 7 ? null : `flag${bit}`)));
        const Wide = defineBigFlags({ flag0: 1n, run: 0xffn << 900n, split: (1n << 2000n) | (7n << 3000n) });
        for (const G of [Sparse, Wide]) {
          const other = await tableOf(db, G, { dialect, ...options }, [1n, 0n, 2n << 1000n]);
          await db.query(`UPDATE t SET f = ${other.expand(defineHierarchy(G, { flag0: ["all"] }))} WHERE id < 2`);
          assert.deepEqual(await valuesOf(db, other), [G.all, 0n, 2n << 1000n]);
          assert.deepEqual(await ids(other.has("all")), [0]);
        }
      });
    }
  }

  if (dialect === "mysql") {
    test("a SET that still lists a flag's old name is read as that flag", async (db) => {
      await tableOf(db, defineFlags(["read", "comment"]), { dialect, type: "set" }, [2, 1]);
      const F = defineFlags(["read", "discuss"], { renamed: { comment: "discuss" } });
      const column = flagColumn(F, { dialect, name: "f", type: "set" });
      assert.deepEqual(await valuesOf(db, column), [2, 1]);
      assert.deepEqual(await db.query(`SELECT id FROM t WHERE ${column.at("CONCAT(f)").has("discuss")}`), [{ id: 0 }]);
    });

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
