// Flags through Bun.sql, on any of its three databases. DATABASE holds the connection's options, as JSON.
import assert from "node:assert/strict";
import process from "node:process";
import { SQL } from "bun";
import { defineBigFlags, defineFlags } from "modebits";
import { flagColumn } from "modebits/sql";

const options = JSON.parse(`${process.env.DATABASE}`);
const dialect = options.adapter;
const sql = new SQL({ ...options, max: 1, ...(dialect === "sqlite" && { safeIntegers: true }) });

const Role = defineBigFlags({ writer: { bit: 0 }, editor: { bit: 62 } });
const roles = flagColumn(Role, { dialect, name: "roles" });

// SQL from modebits goes through `unsafe`. An encoded value is an ordinary parameter.
await sql.unsafe(`CREATE TEMPORARY TABLE users (id integer, ${roles.definition()}, CHECK ${roles.constraint()})`);
await sql`INSERT INTO users VALUES (${1}, ${roles.encode(Role.of("writer"))})`;
await sql`UPDATE users SET roles = ${sql.unsafe(roles.add("editor"))} WHERE id = ${1}`;
const [user] = await sql`SELECT roles FROM users WHERE ${sql.unsafe(roles.has("editor"))}`;
assert.equal(roles.decode(user.roles), Role.all);

// Without `unsafe`, the text is sent as a value. SQLite would store it, but for the constraint.
await assert.rejects(async () => await sql`UPDATE users SET roles = ${roles.remove("editor")}`);

if (dialect === "mysql") {
  // Bun.sql gives a BIT(1) as a boolean, which `decode` takes.
  const Status = defineFlags(["active"]);
  const status = flagColumn(Status, { dialect, name: "status", type: "bit", width: 1 });
  await sql.unsafe(`ALTER TABLE users ADD ${status.definition()}`);
  for (const value of [Status.all, Status.none]) {
    await sql`UPDATE users SET status = ${status.encode(value)}`;
    const [row] = await sql`SELECT status FROM users`;
    assert.equal(status.decode(row.status), value);
  }
}
await sql.close();
