// With an expression on either side, and over rows, the database and the in-memory operators must agree too.
import assert from "node:assert/strict";
import { defineFlags, defineHierarchy } from "modebits";
import { shapesOf } from "./cases.ts";
import { tableOf, valuesOf } from "./tables.ts";

export const CONDITIONS = ["has", "hasAny", "hasNone", "equals"];
export const NEW_VALUES = ["add", "remove", "toggle"];

/** 1 or 0 for a condition, as for its NOT the opposite; and 2 if it is NULL. */
export const truthOf = (condition) => `CASE WHEN ${condition} THEN 1 WHEN NOT ${condition} THEN 0 ELSE 2 END`;

/** What each member makes of two cells, either of which may be NULL. */
function inMemory(F, name, a, b) {
  return CONDITIONS.includes(name) ? Number(b !== null && F[name](a, b)) : F[name](a, b ?? F.none);
}

export function operands(test, dialect) {
  test("revoke keeps a deny that remove would lose, in an update and with a parameter", async (db) => {
    const F = defineFlags(["read", "comment", "edit", "billing"]);
    const H = defineHierarchy(F, { edit: ["comment"], comment: ["read"] });
    const column = await tableOf(db, F, { dialect }, [F.of("edit", "billing")]);
    const selected = async (value, parameters) =>
      F.format(column.decode((await db.query(`SELECT ${value} AS x FROM t`, parameters))[0].x));
    assert.equal(await selected(column.at(column.remove("comment")).expand(H)), "read | comment | edit | billing");
    if (dialect === "postgres") assert.equal(await selected(column.revoke(H, column.at("$1")), [1]), "billing");
    else assert.throws(() => column.revoke(H, column.at("?")), { code: "UNSUPPORTED" });
    await db.query(`UPDATE t SET f = ${column.revoke(H, "comment")}`);
    assert.equal(await selected(column.expand(H)), "read | billing");
  });

  for (const { label, options, cases } of shapesOf(dialect)) {
    /** Each row's selected expressions: conditions as 1 or 0, and the others decoded. */
    async function select(db, column, names, write, rest, parameters) {
      const list = names.map(
        (name, index) => `${CONDITIONS.includes(name) ? truthOf(write(name)) : write(name)} AS x${index}`,
      );
      const rows = await db.query(`SELECT ${list.join()} ${rest}`, parameters);
      return rows.map((row) =>
        names.map((name, index) => (CONDITIONS.includes(name) ? Number : column.decode)(row[`x${index}`])),
      );
    }

    test(`${label}: a column, a subquery or one of our results as the input`, async (db) => {
      for (const { F, rows, inputs, graph } of cases(4)) {
        const column = await tableOf(db, F, options, rows);
        const [a, b, names] = [column.as("a"), column.as("b"), [...CONDITIONS, ...NEW_VALUES]];
        const agree = async (left, right, inLeft = (x) => x, inRight = (y) => y) =>
          assert.deepEqual(
            await select(db, column, names, (name) => left[name](right), "FROM t a, t b ORDER BY a.id, b.id"),
            rows.flatMap((x) => rows.map((y) => names.map((name) => inMemory(F, name, inLeft(x), inRight(y, x))))),
            left.has(right),
          );
        const H = defineHierarchy(F, graph);
        await agree(a, b);
        await agree(a, column.at("SELECT f FROM t WHERE id = b.id"));
        // In a numeric, three levels of a hierarchy's SQL are more than MariaDB takes in one statement.
        if (!F.expand || options.type !== "numeric")
          await agree(a.at(a.expand(H)), b.at(b.remove(a)), H.expand, (y, x) => F.remove(y, x ?? F.none));

        const denies = [b, ...inputs, [], "all"];
        const revoked = await db.query(
          `SELECT ${denies.map((deny, index) => `${a.revoke(H, deny)} AS x${index}`).join()} FROM t a, t b ORDER BY a.id, b.id`,
        );
        assert.deepEqual(
          revoked.map((row) => Object.values(row).map(column.decode)),
          rows.flatMap((x) => rows.map((y) => denies.map((deny) => H.revoke(x, deny === b ? (y ?? F.none) : deny)))),
        );

        for (const flag of F.names.slice(0, 3)) {
          const found = await select(
            db,
            column,
            ["hasAny"],
            () => column.hasAny(H.grantedBy(flag)),
            "FROM t ORDER BY id",
          );
          assert.deepEqual(
            found.flat(),
            rows.map((value) => Number(H.has(value, flag))),
          );
        }
      }
    });

    test(`${label}: a parameter as the input, in a query, an update and an upsert`, async (db) => {
      for (const { F, rows } of cases(2)) {
        const column = await tableOf(db, F, options, rows);
        const parameter = column.at(dialect === "postgres" ? "$1" : "?");
        const encode = (value) => (value === null ? null : column.encode(value));
        const isRepeated = (name) =>
          (dialect === "mysql" && options.type === "numeric") ||
          (dialect === "sqlite" && name === "toggle") ||
          (dialect !== "postgres" && F.expand && ["remove", "toggle"].includes(name));
        for (const name of [...CONDITIONS, ...NEW_VALUES]) {
          if (isRepeated(name) && name !== "equals") {
            assert.throws(() => column[name](parameter), { code: "UNSUPPORTED" });
            continue;
          }
          for (const input of [null, F.all, rows[3]]) {
            const found = await db.query(`SELECT ${column[name](parameter)} AS x FROM t ORDER BY id`, [encode(input)]);
            const read = ({ x }) => (CONDITIONS.includes(name) ? Number(x ?? 2) : column.decode(x));
            assert.deepEqual(
              found.map(read),
              rows.map((value) => inMemory(F, name, value, input)),
              `${name} ${input}`,
            );
          }
        }

        const upsert =
          dialect === "mysql"
            ? `ON DUPLICATE KEY UPDATE f = ${column.toggle(column.at("VALUES(f)"))}`
            : `ON CONFLICT (id) DO UPDATE SET f = ${column.toggle(column.as("excluded"))}`;
        for (const id of rows.keys())
          await db.query(`INSERT INTO t VALUES (${id}, ${dialect === "postgres" ? "$1" : "?"}) ${upsert}`, [
            encode(rows[4]),
          ]);
        assert.deepEqual(
          await valuesOf(db, column),
          rows.map((value) => F.toggle(value, rows[4])),
        );
      }
    });

    test(`${label}: aggregates, and the constraint`, async (db) => {
      for (const { F, rows } of cases(4)) {
        const column = await tableOf(db, F, options, rows);
        const names = ["unionOfRows", "intersectionOfRows", "has"];
        const write = (name) => (name === "has" ? column.at(column.unionOfRows()).has(rows[3]) : column[name]());
        for (const ids of [[], [0], [0, 2], [2], [2, 3], [3, 4, 5]]) {
          const values = ids.map((id) => rows[id] ?? F.none);
          const union = values.reduce(F.union, F.none);
          assert.deepEqual(
            await select(db, column, names, write, `FROM t WHERE id IN (${[-1, ...ids]})`),
            [[union, values.reduce(F.intersection, union), Number(F.has(union, rows[3]))]],
            `${ids}`,
          );
        }
        const passes = await select(db, column, ["has"], () => column.constraint(), "FROM t ORDER BY id");
        const allowed = F.union(F.all, F["~modebits"].retired);
        assert.deepEqual(
          passes.flat(),
          rows.map((value) => Number(F.isSubsetOf(value, allowed))),
        );
      }
    });
  }
}
