// The database and the in-memory operators must agree, for generated definitions and rows.
import assert from "node:assert/strict";
import { defineBigFlags, defineFlags, layoutOf, remap } from "modebits";
import { shapesOf } from "./cases.ts";
import { recreate, tableOf, valuesOf } from "./tables.ts";

export function agreement(test, dialect) {
  for (const { label, options, width, cases } of shapesOf(dialect)) {
    test(`${label}: each condition and its NOT select the rows that the operator does`, async (db) => {
      for (const { F, rows, inputs } of cases()) {
        const column = (await tableOf(db, F, options, rows)).as("joined");
        // One id more than there are rows, so that the outer join makes a NULL of its own.
        const values = [...rows, null].map((value) => value ?? F.none);
        await recreate(db, "ids", "id integer");
        await db.query(`INSERT INTO ids VALUES ${values.map((_, id) => `(${id})`).join()}`);
        const agree = async (condition, holds) => {
          for (const [prefix, wanted] of [
            ["", true],
            ["NOT ", false],
          ]) {
            const found = await db.query(
              `SELECT ids.id FROM ids LEFT JOIN t joined ON joined.id = ids.id WHERE ${prefix}${condition} ORDER BY 1`,
            );
            const expected = [...values.keys()].filter((id) => holds(values[id]) === wanted);
            assert.deepEqual(
              found.map(({ id }) => Number(id)),
              expected,
              prefix + condition,
            );
          }
        };
        await agree(column.isEmpty(), F.isEmpty);
        for (const input of [...inputs, [], "all", rows[3], F.names.slice(0, 2)]) {
          for (const verb of ["has", "hasAny", "hasNone"])
            await agree(column[verb](input), (value) => F[verb](value, input));
          await agree(column.equals(input), (value) => F.equals(value, F.of(input)));
        }
      }
    });

    test(`${label}: each update gives what the operator does, unknown bits included`, async (db) => {
      for (const { F, rows, inputs, patch, masks } of cases()) {
        const column = await tableOf(db, F, options, rows);
        let values = rows.map((value) => value ?? F.none);
        assert.deepEqual(await valuesOf(db, column), values);
        const agree = async (expression, change) => {
          await db.query("UPDATE t SET f = NULL WHERE id = 0");
          await db.query(`UPDATE t SET f = ${expression}`);
          values = [F.none, ...values.slice(1)].map(change);
          assert.deepEqual(await valuesOf(db, column), values, expression);
        };

        const [first, second] = F.names;
        const oldName = (name) => (name === first ? "old" : name === second ? "gone" : name);
        const define = width > 32 ? defineBigFlags : defineFlags;
        const before = layoutOf(
          define(Object.fromEntries(F.names.map((name, index) => [oldName(name), masks[index]]))),
        );
        const changes = { renamed: first ? { old: first } : {}, dropped: second ? ["gone"] : [] };
        // The rows are valid under `before` too, since it has the same masks.
        await agree(column.remap(before, changes), remap(before, F, changes));
        await agree(column.set(patch), (value) => F.set(value, patch));
        for (const input of [...inputs, [], "all"]) {
          for (const verb of ["toggle", "add", "remove"])
            await agree(column[verb](input), (value) => F[verb](value, input));
        }

        // Each of those saw what the one before it had left. These all see the rows as they were generated.
        await tableOf(db, F, options, rows);
        const updates = F.names.slice(0, 4).flatMap((name, index, names) => [
          ["remove", name],
          ["toggle", name],
          ["toggle", [name, names.at(index - 1)]],
          ["set", { [names.at(index - 1)]: true, [name]: false }],
          ["set", { [name]: true }],
        ]);
        updates.push(["set", patch]);
        const selected = updates.map(([verb, input], index) => `${column[verb](input)} AS x${index}`);
        assert.deepEqual(
          (await db.query(`SELECT ${selected.join()} FROM t ORDER BY id`)).map((row) =>
            Object.values(row).map(column.decode),
          ),
          rows.map((value) => updates.map(([verb, input]) => F[verb](value, input))),
        );
      }
    });
  }

  test("remap swaps, merges, drops, and clears an unknown bit that becomes a flag", async (db) => {
    const Old = defineFlags(["a", "b", "c", "d"]);
    const New = defineFlags({ b: 1, a: 2, fresh: 16 });
    const changes = { renamed: { c: "a" }, dropped: ["d"] };
    const rows = [1, 2, 4, 5, 8, 16, 32, 63];
    for (const type of dialect === "sqlite" ? ["integer"] : ["integer", "numeric"]) {
      const column = await tableOf(db, New, { dialect, type }, rows);
      await db.query(`UPDATE t SET f = ${column.remap(Old, changes)}`);
      for (const result of [await valuesOf(db, column), rows.map(remap(Old, New, changes))])
        assert.deepEqual(result, [2, 1, 2, 2, 0, 0, 32, 35]);
    }
  });
}
