// Flags through postgres.js. DATABASE holds the connection's options, as JSON.
import assert from "node:assert/strict";
import process from "node:process";
import { defineBigFlags } from "modebits";
import { flagColumn } from "modebits/sql";
import postgres from "postgres";

const Role = defineBigFlags({ writer: { bit: 0 }, editor: { bit: 62 } });
// Its types take no bigint, so the cells are text.
const roles = flagColumn(Role, { dialect: "postgres", name: "roles", cells: "text" });
const sql = postgres({ ...JSON.parse(`${process.env.DATABASE}`), max: 1 });

// SQL from modebits goes through `unsafe`. An encoded value is an ordinary parameter.
await sql`CREATE TEMPORARY TABLE users (id integer, ${sql.unsafe(roles.definition())})`;
await sql`INSERT INTO users VALUES (${1}, ${roles.encode(Role.of("writer"))})`;
await sql`UPDATE users SET roles = ${sql.unsafe(roles.add("editor"))} WHERE id = ${1}`;
const [user] = await sql`SELECT roles FROM users WHERE ${sql.unsafe(roles.has("editor"))}`;
assert.equal(roles.decode(user?.roles), Role.all);

// Without `unsafe`, the text is sent as a value, which PostgreSQL refuses as an integer.
await assert.rejects(sql`UPDATE users SET roles = ${roles.remove("editor")}`);
await sql.end();
