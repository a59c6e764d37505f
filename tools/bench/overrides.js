// Which of a million documents one person can see: our condition, against one written by hand. Then the size of the SQL.
import assert from "node:assert/strict";
import { flagColumn } from "modebits/sql";
import { DATABASES } from "../../tests/support/databases.ts";
import { Forty, FortyRanked } from "../../tests/support/forty-flags.ts";
import { race } from "./race.js";
import { against, report } from "./report.js";

const [READ, ADMIN] = ["bit0", "bit39"];

// A thousand by a thousand, since MySQL and MariaDB limit a recursion to a thousand.
const NUMBERS = `WITH RECURSIVE k(j) AS (SELECT 0 UNION ALL SELECT j + 1 FROM k WHERE j < 999),
  n(i) AS (SELECT a.j * 1000 + b.j FROM k a, k b)`;
const ALLOW = `CASE WHEN i % 70 = 0 THEN 1 WHEN i % 70 = 10 THEN ${Forty.flags.bit30} ELSE 6 END`;
const SET_UP = [
  "CREATE TABLE users (id integer PRIMARY KEY, role bigint NOT NULL)",
  "CREATE TABLE folders (id integer PRIMARY KEY, allow bigint, deny bigint)",
  "CREATE TABLE documents (id integer PRIMARY KEY, folder_id integer, allow bigint, deny bigint)",
  "CREATE TABLE shares (user_id integer, document_id integer, allow bigint, deny bigint, PRIMARY KEY (user_id, document_id))",
  `INSERT INTO users ${NUMBERS} SELECT j, 9 FROM k`,
  `INSERT INTO folders ${NUMBERS} SELECT j, 16, CASE WHEN j % 50 = 0 THEN 2 ELSE 1 END FROM k`,
  `INSERT INTO documents ${NUMBERS} SELECT i, i % 1000, ${ALLOW}, CASE WHEN i % 11 = 0 THEN 1 ELSE 8 END FROM n ORDER BY i`,
  `INSERT INTO shares ${NUMBERS} SELECT i % 3, i, ${ALLOW}, CASE WHEN i % 13 = 0 THEN 1 ELSE 0 END FROM n WHERE i % 10 = 0`,
];
const LAYERS = ["folders", "documents", "shares"];

const listing = (condition) => `SELECT documents.id FROM users CROSS JOIN documents
  LEFT JOIN folders ON folders.id = documents.folder_id
  LEFT JOIN shares ON shares.user_id = users.id AND shares.document_id = documents.id
  WHERE users.id = 1 AND ${condition}`;

/** It looks only at the bits that matter to READ, and stops at the first layer that decides. */
function byHand(F) {
  const granting = F.grantedBy?.(READ) ?? F.flags[READ];
  const layers = LAYERS.toReversed().map(
    (table) => `WHEN ${table}.deny & 1 <> 0 THEN FALSE WHEN ${table}.allow & ${granting} <> 0 THEN TRUE`,
  );
  return `CASE WHEN users.role & ${F.flags[ADMIN]} <> 0 THEN TRUE ${layers.join(" ")} ELSE users.role & ${granting} <> 0 END`;
}

function overridden(F, options, tables) {
  const column = (table, key) => flagColumn(F, { ...options, table, name: key });
  const role = column("users", "role");
  const layers = tables.map((table) => ({ allow: column(table, "allow"), deny: column(table, "deny") }));
  return { role, value: role.applyOverrides(layers, { bypass: ADMIN }) };
}

for (const options of [
  ...["sqlite", "postgres", "mysql"].map((dialect) => ({ dialect, type: "bigint" })),
  ...["postgres", "mysql"].map((dialect) => ({ dialect, type: "numeric" })),
  { dialect: "postgres", type: "bit", width: 40 },
]) {
  const tables = Array.from({ length: 10 }, (_, index) => `overrides${index}`);
  const [{ value: one }, { role, value: ten }] = [1, 10].map((count) =>
    overridden(FortyRanked, options, tables.slice(0, count)),
  );
  const detail = `${(ten.length / one.length).toFixed(1)} × one layer; has on it takes ${role.at(ten).has(READ).length} bytes`;
  report(`${options.dialect} ${options.type}, ten layers`, ten.length / 1000, "kB", { atMost: 100 }, detail);
}

for (const database of DATABASES) {
  const { dialect, missing } = database;
  if (missing) {
    console.log(`${database.name} is left out, for want of ${missing}`);
    continue;
  }
  const { settings, stop } = await database.start();
  const db = await database.connect(settings);
  try {
    for (const statement of SET_UP) await db.query(statement);
    await db.query({ sqlite: "ANALYZE", postgres: "VACUUM ANALYZE", mysql: `ANALYZE TABLE users, ${LAYERS}` }[dialect]);
    // The tests' server has it off, and a real one has it on.
    if (dialect === "postgres") await db.query("SET jit = on");

    for (const [title, F] of Object.entries({ plain: Forty, hierarchy: FortyRanked })) {
      const { role, value } = overridden(F, { dialect }, LAYERS);
      const queries = {
        hand: listing(byHand(F)),
        ours: listing(role.at(value).has(READ)),
        // With a space, the text is taken as any other SQL, so the database works out the whole value.
        whole: listing(role.at(`${value} `).has(READ)),
      };
      const idsOf = async (query) => (await db.query(query)).map(({ id }) => Number(id)).sort((a, b) => a - b);
      const visible = await idsOf(queries.hand);
      for (const query of [queries.ours, queries.whole]) assert.deepEqual(await idsOf(query), visible);

      const contenders = Object.entries(queries).map(([key, query]) => [key, () => db.query(query)]);
      const { hand, ours, whole } = await race(Object.fromEntries(contenders), [], { rounds: 7 });
      const work = `${database.name}, ${title}`;
      report(`${work}, ${visible.length} rows`, ours / hand, "× by hand", { atMost: 1.5 }, against(ours, hand));
      report(`${work}, from the whole value`, whole / hand, "× by hand", {}, against(whole, hand));
      if (F === Forty) continue;
      const explain = { sqlite: "EXPLAIN QUERY PLAN", postgres: "EXPLAIN (COSTS OFF)", mysql: "EXPLAIN" }[dialect];
      for (const key of ["hand", "ours"]) {
        const rows = await db.query(`${explain} ${queries[key]}`);
        const lines = rows.map((row) => row.detail ?? (row.table ? `${row.table} ${row.type}` : Object.values(row)[0]));
        console.log(`The plan, ${key}:\n${lines.join("\n").replace(/^(.{110}).+/gm, "$1…")}`);
      }
    }
  } finally {
    await db.close();
    await stop();
  }
}
