// A flag that 1 row in 1,000 has, among 2 million rows: the scan, then the index; and the union of all the rows.
import assert from "node:assert/strict";
import { defineFlags } from "modebits";
import { flagColumn } from "modebits/sql";
import { DATABASES } from "../../tests/support/databases.ts";
import { against, median, report } from "./report.js";

const F = defineFlags(["common", "usual", "rare"]);
const ROWS = "SELECT i, i % 4 + CASE WHEN i % 1000 = 1 THEN 4 ELSE 0 END";

for (const database of DATABASES) {
  const { name, dialect, missing } = database;
  if (missing) {
    console.log(`${name} is left out, for want of ${missing}`);
    continue;
  }
  const { settings, stop } = await database.start();
  const db = await database.connect(settings);
  try {
    const column = flagColumn(F, { dialect, table: "t", name: "f" });
    await db.query(`CREATE TABLE t (id integer PRIMARY KEY, ${column.definition()})`);
    // A thousand rows by two thousand, since MySQL and MariaDB limit a recursion to a thousand.
    await db.query(`INSERT INTO t WITH RECURSIVE k(j) AS (SELECT 0 UNION ALL SELECT j + 1 FROM k WHERE j < 999)
      ${ROWS} FROM (SELECT a.j * 2000 + b.j * 2 + c.j AS i FROM k a, k b, k c WHERE c.j < 2) n ORDER BY i`);
    const timeOnce = async (query, expected) => {
      const start = performance.now();
      const [{ n }] = await db.query(query);
      assert.equal(Number(n), expected);
      return performance.now() - start;
    };
    const time = async (condition) => {
      await db.query({ sqlite: "ANALYZE", postgres: "VACUUM ANALYZE t", mysql: "ANALYZE TABLE t" }[dialect]);
      const times = [];
      while (times.length < 11) times.push(await timeOnce(`SELECT count(id) AS n FROM t WHERE ${condition}`, 2000));
      return median(times);
    };
    const scan = await time(column.has("rare"));
    const generated = `ALTER TABLE t ADD ${column.generatedColumn("rare", { name: "is_rare" })}, ADD INDEX (is_rare)`;
    await db.query(dialect === "mysql" ? generated : column.createIndex("rare"));
    const indexed = await time(dialect === "mysql" ? "is_rare = 1" : column.has("rare"));
    report(`${name}, indexed, speed`, scan / indexed, "× the scan", { atLeast: 30 }, against(indexed, scan));

    const rounds = [];
    for (let round = 0; round < 7; round++) {
      const union = await timeOnce(`SELECT ${column.unionOfRows()} AS n FROM t`, 7);
      // SQLite has no aggregate of bits, so there the peer is the plainest one that it has.
      rounds.push([
        union,
        await timeOnce(
          `SELECT ${dialect === "sqlite" ? "max" : "bit_or"}(f) AS n FROM t`,
          dialect === "sqlite" ? 5 : 7,
        ),
      ]);
    }
    const [ours, peer] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
    const [unit, target] = dialect === "sqlite" ? ["× max's time", {}] : ["× bit_or's time", { atMost: 1.2 }];
    report(`${name}, unionOfRows`, ours / peer, unit, target, against(ours, peer));
  } finally {
    await db.close();
    await stop();
  }
}
