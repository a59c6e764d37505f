// Users, roles and documents, with a hierarchy. Each of the two questions is one query, on any dialect.
import { defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { openSqlite } from "./sqlite.ts";

const Permission = defineHierarchy(
  defineFlags(["read", "comment", "edit", "finance", "admin"], { name: "Permission" }),
  {
    admin: ["edit"],
    edit: ["comment"],
    comment: ["read"],
  },
);

const granted = flagColumn(Permission, { dialect: "sqlite", table: "roles", name: "granted" });
const required = flagColumn(Permission, { dialect: "sqlite", table: "documents", name: "required" });

const db = await openSqlite();
db.exec(`
  CREATE TABLE roles (name text PRIMARY KEY, ${granted.definition()}, CHECK ${granted.constraint()});
  CREATE TABLE documents (name text PRIMARY KEY, ${required.definition()}, CHECK ${required.constraint()});
  CREATE TABLE users (name text PRIMARY KEY);
  CREATE TABLE memberships (user text REFERENCES users, role text REFERENCES roles);
  INSERT INTO users VALUES ('first'), ('second'), ('third')`);

const addRole = db.prepare("INSERT INTO roles VALUES (?, ?)");
addRole.run("editors", granted.encode(Permission.of("edit")));
addRole.run("accountants", granted.encode(Permission.of("finance")));
const addDocument = db.prepare("INSERT INTO documents VALUES (?, ?)");
addDocument.run("welcome", required.encode(Permission.none));
addDocument.run("handbook", required.encode(Permission.of("read")));
addDocument.run("budget", required.encode(Permission.of("read", "finance")));
db.exec("INSERT INTO memberships VALUES ('first', 'editors'), ('first', 'accountants'), ('second', 'editors')");

// All that a user's roles grant, with all that those grants imply. A user with no role gets the empty set.
const everything = granted.at(granted.expand()).unionOfRows();
const ofUser = `SELECT ${everything} AS roles FROM memberships JOIN roles ON roles.name = role WHERE user = ?`;

const whatMayTheyDo = db.prepare(ofUser);
const whatMayTheySee = db.prepare(
  `SELECT name FROM documents, (${ofUser}) mine WHERE ${granted.at("mine.roles").has(required)} ORDER BY name`,
);

for (const { name } of db.prepare("SELECT name FROM users ORDER BY name").all()) {
  const [{ roles }] = whatMayTheyDo.all(name);
  const documents = whatMayTheySee.all(name).map((document) => document.name);
  console.log(`${name} may: ${Permission.format(granted.decode(roles))}; sees: ${documents.join(", ")}`);
}
db.close();
