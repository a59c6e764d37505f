// A flag that 1 row in 1,000 has, among 2 million rows: the scan, then the index.
import assert from "node:assert/strict";
import { defineFlags } from "modebits";
import { flagColumn } from "modebits/sql";
import { mariadb, postgres, sqlite } from "../../tests/support/databases.ts";
import { median, report } from "./report.js";

const F = defineFlags(["common", "usual", "rare"]);
const ROWS = "SELECT i, i % 4 + CASE WHEN i % 1000 = 1 THEN 4 ELSE 0 END";

for (const database of [sqlite, postgres, mariadb]) {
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
    await db.query(
      dialect === "mysql"
        ? `INSERT INTO t ${ROWS} FROM (SELECT seq AS i FROM seq_1_to_2000000) n`
        : `INSERT INTO t WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000000) ${ROWS} FROM n`,
    );
    const time = async (condition) => {
      await db.query({ sqlite: "ANALYZE", postgres: "VACUUM ANALYZE t", mysql: "ANALYZE TABLE t" }[dialect]);
      const times = [];
      for (let round = 0; round < 11; round++) {
        const start = performance.now();
        const [{ n }] = await db.query(`SELECT count(id) AS n FROM t WHERE ${condition}`);
        times.push(performance.now() - start);
        assert.equal(Number(n), 2000);
      }
      return median(times);
    };
    const scan = await time(column.has("rare"));
    const generated = `ALTER TABLE t ADD is_rare boolean AS ${flagColumn(F, { dialect, name: "f" }).has("rare")} VIRTUAL, ADD INDEX (is_rare)`;
    await db.query(dialect === "mysql" ? generated : column.createIndex("rare"));
    const indexed = await time(dialect === "mysql" ? "is_rare = 1" : column.has("rare"));
    report(
      `${name}, indexed, speed`,
      scan / indexed,
      "× the scan",
      { atLeast: 30 },
      `${indexed.toFixed(2)} ms against ${scan.toFixed(0)} ms`,
    );
  } finally {
    await db.close();
    await stop();
  }
}
