import { flagColumn } from "modebits/sql";

export async function recreate(db, table, columns) {
  await db.query(`DROP TABLE IF EXISTS ${table}`);
  await db.query(`CREATE TABLE ${table} (${columns})`);
}

/** Makes the table `t (id, f)` with one row for each value, passed through the driver as a parameter. */
export async function tableOf(db, F, options, values) {
  const column = flagColumn(F, { table: "t", name: "f", nullable: true, ...options });
  await recreate(db, "t", `id integer PRIMARY KEY, ${column.definition()}`);
  const rows = values.map((_, id) => `(${id}, ${options.dialect === "postgres" ? `$${id + 1}` : "?"})`);
  await db.query(
    `INSERT INTO t VALUES ${rows.join()}`,
    values.map((value) => (value === null ? null : column.encode(value))),
  );
  return column;
}

export async function valuesOf(db, column) {
  return (await db.query("SELECT f FROM t ORDER BY id")).map((row) => column.decode(row.f));
}
