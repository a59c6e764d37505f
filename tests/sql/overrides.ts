// Overrides in the database must agree with those in memory.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { applyOverrides, defineBigFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { sample } from "../support/property.ts";
import { shapesOf } from "./cases.ts";
import { CONDITIONS, truthOf } from "./operands.ts";
import { recreate, tableOf, valuesOf } from "./tables.ts";

const SIDES = ["start", "allow0", "deny0", "allow1", "deny1"];

/** Makes the table `picks`. Each of its rows names a row of `t` for each side, or a row that is not there. */
async function pick(db, rows) {
  const id = fc.nat(rows.length + 3);
  const picks = sample(fc.array(id, { minLength: SIDES.length, maxLength: SIDES.length }), 40);
  await recreate(db, "picks", ["id", ...SIDES].map((name) => `${name} integer`).join());
  await db.query(`INSERT INTO picks VALUES ${picks.map((ids, index) => `(${index}, ${ids})`).join()}`);
  return picks.map((ids) => ids.map((each) => rows[each] ?? null));
}

const JOINED = `FROM picks ${SIDES.map((side) => `LEFT JOIN t ${side}_row ON ${side}_row.id = picks.${side}`).join(" ")}`;

export function overrides(test, dialect) {
  for (const { label, options, cases } of shapesOf(dialect)) {
    // A numeric's SQL is so long that all the members would take each server many seconds.
    const isSlow = options.type === "numeric";
    test(`${label}: applyOverrides, and each member on its result, agree with memory`, async (db) => {
      for (const { F, rows, inputs } of cases(2)) {
        const column = await tableOf(db, F, options, rows);
        const picked = await pick(db, rows);
        const columns = SIDES.map((side) => column.as(`${side}_row`));
        const lists = [
          ([, allow, deny, allow1, deny1]) => [{ allow, deny }, null, { deny: deny1 }, { allow: allow1, deny: null }],
          ([, allow, deny]) => [{ allow: inputs[0], deny }, {}, { allow, deny: inputs[1] }],
          () => [],
        ];
        for (const [turn, listOf] of lists.entries()) {
          const settings = { bypass: turn === 1 ? undefined : F.names.at(-1) };
          const text = columns[0].applyOverrides(listOf(columns), settings);
          const values = picked.map((cells) => applyOverrides(F, cells[0], listOf(cells), settings));
          const select = async (list) =>
            (
              await db.query(`SELECT ${list.map((each, index) => `${each} AS x${index}`)} ${JOINED} ORDER BY picks.id`)
            ).map(Object.values);
          assert.deepEqual((await select([text])).flat().map(column.decode), values, text);

          // With a space after it, the text is no longer known for a result, and is treated as any other SQL.
          for (const result of (isSlow ? [text] : [text, `${text} `]).map((sql) => column.at(sql))) {
            const asked = isSlow
              ? F.names.slice(0, 2).map((name) => ["has", name])
              : [...F.names.slice(0, 3), inputs[2]].flatMap((input) => CONDITIONS.map((verb) => [verb, input]));
            assert.deepEqual(
              (await select(asked.map(([verb, input]) => truthOf(result[verb](input))))).map((row) => row.map(Number)),
              values.map((value) => asked.map(([verb, input]) => Number(F[verb](value, F.of(input))))),
            );
          }
          if (turn > 0 || isSlow) continue;
          const [result, other] = [column.at(text), columns[4]];
          const found = await select([result.remove(inputs[2]), result.remove(other), truthOf(result.has(other))]);
          assert.deepEqual(
            found.map(([first, second, third]) => [column.decode(first), column.decode(second), Number(third)]),
            values.map((value, index) => {
              const cell = picked[index][4];
              return [
                F.remove(value, inputs[2]),
                F.remove(value, cell ?? []),
                Number(cell !== null && F.has(value, cell)),
              ];
            }),
          );
        }

        await db.query(`UPDATE t SET f = ${column.applyOverrides([{ allow: inputs[0], deny: inputs[1] }])}`);
        assert.deepEqual(
          await valuesOf(db, column),
          rows.map((value) => applyOverrides(F, value, [{ allow: inputs[0], deny: inputs[1] }])),
        );
      }
    });
  }

  test("the most overrides that SQL takes run, each with its own columns", async (db) => {
    const F = defineBigFlags(40);
    const H = defineHierarchy(F, { bit39: ["bit1"], bit1: ["bit0"] });
    const layers = Array.from({ length: 100 }, (_, index) => ({
      allow: F.flags[`bit${(index * 7) % 40}`],
      deny: F.flags[`bit${(index * 11) % 38}`],
    }));
    const names = layers.flatMap((_, index) => [`allow${index}`, `deny${index}`]);
    await recreate(db, "t", ["f", ...names].map((name) => `${name} bigint`).join());
    await db.query(`INSERT INTO t VALUES (0, ${layers.flatMap(Object.values)})`);
    const column = (name) => flagColumn(H, { dialect, name });
    const text = column("f").applyOverrides(
      layers.map((_, index) => ({ allow: column(`allow${index}`), deny: column(`deny${index}`) })),
    );
    const result = column("f").at(text);
    const [{ x, y }] = await db.query(`SELECT ${text} AS x, ${truthOf(result.has("bit0"))} AS y FROM t`);
    const value = applyOverrides(H, 0n, layers);
    assert.deepEqual([result.decode(x), Number(y)], [value, Number(H.has(value, "bit0"))]);
  });

  test("parameters as sides are bound in the order in which they are written", async (db) => {
    const F = defineBigFlags(4);
    const column = flagColumn(F, { dialect, name: "f" });
    const at = (number) => column.at(dialect === "postgres" ? `$${number}` : "?");
    const text = at(1).applyOverrides([{ allow: at(2), deny: at(3) }, { deny: at(4) }, { allow: at(5) }]);
    const parameters = [0b0001n, 0b0110n, 0b0010n, 0b1001n, 0b1000n];
    const selected = async (sql) => (await db.query(`SELECT ${sql} AS x`, parameters))[0].x;
    assert.equal(column.decode(await selected(text)), 0b1100n);
    for (const name of F.names)
      assert.equal(Number(await selected(column.at(text).has(name))), Number(F.has(0b1100n, name)), name);
  });
}
