import assert from "node:assert/strict";
import { Crud, defineBigFlags, defineFlags, flagsFromEnum } from "modebits";
import { flagColumn } from "modebits/sql";
import { sqliteDriver } from "../support/databases.ts";
import { refuses } from "../support/test.ts";
import { recreate, tableOf, valuesOf } from "./tables.ts";

export function storage(test, dialect) {
  test("with cells as text, each numeric type of column is written and compared exactly", async (db) => {
    const types = [{}, { signBit: true }, ...(dialect === "sqlite" ? [] : [{ type: "numeric" }])];
    if (dialect === "mysql") types.push({ unsigned: true });
    for (const options of types) {
      const F = defineBigFlags(options.signBit || options.unsigned ? 64 : 63);
      const values = [F.of(F.names[0], "bit0"), F.of(F.names[0]), F.none];
      const column = await tableOf(db, F, { dialect, cells: "text", ...options }, values);
      assert.deepEqual(await valuesOf(db, column), values);
      const cell = column.encode(values[0]);
      assert.match(cell, /^-?\d+$/);
      const same = column.equals(column.at(dialect === "postgres" ? "$1" : "?"));
      assert.deepEqual(
        (await db.query(`SELECT id FROM t WHERE ${same}`, [cell])).map(({ id }) => Number(id)),
        [0],
      );
    }
  });

  test("eight connections that update different flags of one row lose nothing", async (db) => {
    const F = defineFlags(8);
    const UNKNOWN = 1 << 20;
    const column = await tableOf(db, F, { dialect }, [UNKNOWN]);
    const connections = await Promise.all(F.names.map(() => db.connect()));
    const together = (work) => Promise.all(connections.map((connection, index) => work(connection, F.names[index])));

    await together(async (connection, flag) => {
      const steps = [
        [column.add(flag), true],
        [column.toggle(flag), false],
        [column.set({ [flag]: true }), true],
        [column.remove(flag), false],
      ];
      for (const [expression, expected] of [...new Array(10).fill(steps).flat(), steps[0]]) {
        await connection.query(`UPDATE t SET f = ${expression}`);
        assert.equal(F.has((await valuesOf(connection, column))[0], flag), expected);
      }
    });
    assert.deepEqual(await valuesOf(db, column), [UNKNOWN | 0xff]);

    // The control: reading, changing and writing back does lose updates here.
    const stale = await together(async (connection, flag) => [
      flag,
      F.remove((await valuesOf(connection, column))[0], flag),
    ]);
    await together((connection, flag) => connection.query(`UPDATE t SET f = ${new Map(stale).get(flag)}`));
    assert.equal(F.count((await valuesOf(db, column))[0]), 7);
  });

  test("a 64-bit cell that the driver has rounded is refused, with the setting that mends it", async (db) => {
    const F = defineBigFlags(63);
    const column = await tableOf(db, F, { dialect }, [F.of("bit62", "bit0")]);
    assert.deepEqual(await valuesOf(db, column), [2n ** 62n + 1n]);
    const setting = {
      sqlite: /defaultSafeIntegers.*safeIntegers/,
      postgres: /type parsers/,
      mysql: /supportBigNumbers/,
    }[dialect];
    // node:sqlite refuses by itself.
    const error =
      dialect === "sqlite" && sqliteDriver === "node:sqlite"
        ? /too large/
        : { code: "PRECISION_LOST", message: setting };
    await assert.rejects(valuesOf(await db.connect({ exact: false }), column), error);
  });

  test(dialect === "sqlite" ? "numeric is refused" : "numeric holds 200 flags", async (db) => {
    const F = defineBigFlags(200);
    const options = { dialect, type: "numeric", name: "f" };
    if (dialect === "sqlite")
      return refuses(() => flagColumn(F, options), "UNSUPPORTED", /SQLite would round a numeric/);
    const odd = F.names.filter((_, index) => index % 2);
    const column = await tableOf(db, F, options, [F.all, F.of(odd), F.flags.bit199]);
    await db.query(`UPDATE t SET f = ${column.toggle(odd)} WHERE ${column.has("all")} OR ${column.hasNone(odd)}`);
    assert.deepEqual(await valuesOf(db, column), [F.complement(F.of(odd)), F.of(odd), F.of(odd, "bit199")]);
  });

  test("an adopted alias with bits beyond the column can be asked about and removed", async (db) => {
    const F = flagsFromEnum({ A: 1, B: 2, All: -1 });
    for (const signBit of [false, true]) {
      const column = await tableOf(db, F, { dialect, type: "smallint", signBit }, [3]);
      const count = async (condition) => (await db.query(`SELECT id FROM t WHERE ${condition}`)).length;
      assert.deepEqual(
        [await count(column.has("All")), await count(column.equals("All")), await count(column.hasAny("All"))],
        [0, 0, 1],
      );
      refuses(() => column.add("All"), "TOO_LARGE");
      await db.query(`UPDATE t SET f = ${column.remove("All")}`);
      assert.deepEqual(await valuesOf(db, column), [0]);
    }
  });

  test("definition() gives the default and forbids NULL", async (db) => {
    const F = defineBigFlags(64);
    const column = flagColumn(F, { dialect, name: "f", signBit: true, default: ["bit63", "bit0"] });
    await recreate(db, "t", `id integer, ${column.definition()}`);
    await db.query("INSERT INTO t (id) VALUES (1)");
    assert.deepEqual(await valuesOf(db, column), [2n ** 63n + 1n]);
    await assert.rejects(db.query("INSERT INTO t VALUES (2, NULL)"), /null/i);
  });

  test("names with quotes, spaces, dots or reserved words stay names", async (db) => {
    const quoted = (name) =>
      dialect === "mysql" ? `\`${name.replaceAll("`", "``")}\`` : `"${name.replaceAll('"', '""')}"`;
    for (const name of ["select", "two words", "a.b", `q"u\`o'te`, "x\\", "é?$1", "); DROP TABLE t; --"]) {
      const column = flagColumn(Crud, { dialect, table: name, name, default: "read" });
      await recreate(db, quoted(name), `id integer, ${column.definition()}`);
      if (dialect !== "mysql") await db.query(column.createIndex("read"));
      await db.query(`INSERT INTO ${quoted(name)} (id) VALUES (1)`);
      await db.query(
        `UPDATE ${quoted(name)} SET ${quoted(name)} = ${column.add("update")} WHERE ${column.has("read")}`,
      );
      const rows = await db.query(
        `SELECT ${quoted(name)} AS f FROM ${quoted(name)} ${quoted(`${name}2`)} WHERE ${column.as(`${name}2`).has("update")}`,
      );
      assert.deepEqual(
        rows.map((row) => column.decode(row.f)),
        [5],
        name,
      );
    }
  });

  test("a misspelt column is an error, even where the answer is fixed", async (db) => {
    await tableOf(db, Crud, { dialect }, [1]);
    for (const table of [undefined, "t"]) {
      const wrong = flagColumn(Crud, { dialect, table, name: "flgs" });
      for (const input of ["read", []]) {
        for (const verb of ["has", "hasAny", "hasNone", "equals"])
          await assert.rejects(db.query(`SELECT id FROM t WHERE ${wrong[verb](input)}`), /flgs/);
        for (const verb of ["add", "remove", "toggle"])
          await assert.rejects(db.query(`UPDATE t SET f = ${wrong[verb](input)}`), /flgs/);
      }
    }
  });
}
