// Documents in folders. A person's roles grant flags. A folder overrides them for a role, and a share does so for one person.
import { defineFlags, defineHierarchy, explainOverrides, type Input } from "modebits";
import { flagColumn } from "modebits/sql";
import { openSqlite } from "./sqlite.ts";

const May = defineHierarchy(defineFlags(["read", "comment", "edit", "admin"], { name: "May" }), {
  edit: ["comment"],
  comment: ["read"],
});
const column = (name: string) => flagColumn(May, { dialect: "sqlite", name });
const [granted, allow, deny] = [column("granted"), column("allow"), column("deny")];

const db = await openSqlite();
const cell = (input: Input<typeof May>) => granted.encode(May.of(input));
db.exec(`
  CREATE TABLE roles (role text PRIMARY KEY, ${granted.definition()});
  CREATE TABLE memberships (person text, role text);
  CREATE TABLE documents (document text PRIMARY KEY, folder text);
  CREATE TABLE folder_overrides (folder text, role text, ${allow.definition()}, ${deny.definition()});
  CREATE TABLE shares (document text, person text, ${allow.definition()}, ${deny.definition()}, UNIQUE (document, person));

  INSERT INTO roles VALUES ('staff', ${cell("comment")}), ('interns', ${cell("none")}), ('owners', ${cell("admin")});
  INSERT INTO memberships VALUES ('first', 'staff'), ('second', 'staff'), ('second', 'interns'), ('third', 'owners');
  INSERT INTO documents VALUES ('handbook', 'general'), ('budget', 'finance'), ('salaries', 'finance');
  INSERT INTO folder_overrides (folder, role, allow) VALUES ('finance', 'staff', ${cell("edit")});
  INSERT INTO folder_overrides (folder, role, deny) VALUES ('finance', 'interns', ${cell("read")});
  INSERT INTO shares (document, person, allow) VALUES ('budget', 'second', ${cell("read")})`);

// One row for each document, with each layer beside it. The person's roles are gathered into one layer, in which a deny wins.
const withLayers = (select: string) => `
  WITH me (person) AS (VALUES (?)), my_roles AS (SELECT role FROM memberships JOIN me USING (person))
  SELECT ${select}
  FROM me, documents, (SELECT ${granted.unionOfRows()} AS granted FROM roles JOIN my_roles USING (role)) mine
  LEFT JOIN (
    SELECT folder, ${allow.unionOfRows()} AS allow, ${deny.unionOfRows()} AS deny
    FROM folder_overrides JOIN my_roles USING (role) GROUP BY folder
  ) folders ON folders.folder = documents.folder
  LEFT JOIN shares ON shares.document = documents.document AND shares.person = me.person`;

const layers = ["folders", "shares"].map((table) => ({ allow: allow.as(table), deny: deny.as(table) }));
const may = granted.at(granted.applyOverrides(layers, { bypass: "admin" }));

const visible = db.prepare(
  `${withLayers(`documents.document, ${may.toNames()} AS names`)} WHERE ${may.has("read")} ORDER BY 1`,
);
for (const person of ["first", "second", "third", "fourth"]) {
  const rows = visible.all<{ document: string; names: string }>(person);
  console.log(`${person} sees ${rows.map(({ document, names }) => `${document} (${names})`).join(", ") || "nothing"}`);
}

// To say why, read one document's layers and give them to explainOverrides.
const cells = "granted, folders.allow AS allow0, folders.deny AS deny0, shares.allow AS allow1, shares.deny AS deny1";
const layersOf = db.prepare(`${withLayers(cells)} WHERE documents.document = ?`);
const DECIDERS = { value: "their roles", bypass: "their admin flag", 0: "the folder's overrides", 1: "a share" };

function explain(person: string, document: string): string {
  const [row] = layersOf.all<Record<string, number | null>>(person, document);
  const overrides = [0, 1].map((n) => ({ allow: allow.decode(row[`allow${n}`]), deny: deny.decode(row[`deny${n}`]) }));
  const { allowed, by } = explainOverrides(May, granted.decode(row.granted), overrides, "read", { bypass: "admin" });
  return `${document} is ${allowed ? "shown to" : "hidden from"} ${person} by ${DECIDERS[by as keyof typeof DECIDERS]}`;
}
console.log(explain("second", "salaries"));
console.log(explain("second", "budget"));
db.close();
