// The database and the in-memory operators must agree, for generated definitions and rows.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { defineBigFlags, defineFlags, layoutOf, remap } from "modebits";
import { arbitraryFlags } from "modebits/testing";
import { arbitraryDefinitionOf } from "../support/definitions.ts";
import { sample } from "../support/property.ts";
import { recreate, tableOf, valuesOf } from "./tables.ts";

const SHAPES = [
  ...Object.entries({ smallint: 16, integer: 32, bigint: 64 }).flatMap(([type, width]) => [
    { type, signBit: false, width: width - 1 },
    { type, signBit: true, width },
  ]),
  { type: "numeric", signBit: false, width: 215 },
];

function arbitraryCase(width) {
  return arbitraryDefinitionOf(width).chain((F) => {
    const unknown = fc.oneof(fc.constant(0n), fc.bigInt(0n, (1n << BigInt(width)) - 1n));
    const value = fc
      .tuple(arbitraryFlags(F), unknown)
      .map(([known, bits]) => F.fromBits(BigInt(known) | (bits & ~BigInt(F.all)), { unknown: "keep" }));
    const key = fc.constantFrom(...F.names, "some", "all", "none");
    const patch = fc.array(fc.tuple(key, fc.constantFrom(true, false, undefined))).map(Object.fromEntries);
    return fc.record({
      F: fc.constant(F),
      rows: fc.array(value, { minLength: 8, maxLength: 8 }).map((rows) => [null, F.none, F.all, ...rows]),
      inputs: fc.array(fc.oneof(key, fc.array(key, { maxLength: 3 }), value), { minLength: 3, maxLength: 3 }),
      patch,
      // A shuffle of the masks among the names: every kind of move, swaps included.
      masks: fc.shuffledSubarray(
        F.names.map((name) => F.flags[name]),
        { minLength: F.names.length },
      ),
    });
  });
}

export function agreement(test, dialect) {
  for (const { width, ...shape } of SHAPES.filter(({ type }) => dialect !== "sqlite" || type !== "numeric")) {
    const label = `${shape.type}${shape.signBit ? " with signBit" : ""}`;
    const options = { dialect, ...shape };
    const cases = () => sample(arbitraryCase(width), 10);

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
        for (const input of [...inputs, [], "all", rows[3]]) {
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
