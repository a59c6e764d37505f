// A tour of modebits, on real files in a temporary folder and in SQLite. `npm start` runs it.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineFlags, Mode } from "modebits";
import { chmod, chmodTree, copyMode, readMode } from "modebits/fs";
import { flagColumn } from "modebits/sql";
import { openSqlite } from "./sqlite.ts";

const say = (what: string, result: unknown): void => console.log(`  ${what.padEnd(36)}${result}`);

console.log("Flags are an integer with names");
const Role = defineFlags(["writer", "publisher", "editor"], { name: "Role" });
const role = Role.of("writer", "editor");
say('of("writer", "editor")', role);
say('has "editor"', Role.has(role, "editor"));
say('add "publisher"', Role.format(Role.add(role, "publisher")));
try {
  Role.parse("writer, edtor");
} catch (error) {
  say('parse("writer, edtor")', (error as Error).message);
}

console.log("\nA file mode is one such set");
const mode = Mode.parse("4755");
say("4755 as a listing", Mode.format(mode));
say("and in symbols", Mode.format(mode, "symbolic"));
say("after go-rx,u-s", Mode.format(Mode.apply(mode, "go-rx,u-s"), "octal"));

console.log("\nReal files, in a temporary folder");
const folder = mkdtempSync(join(tmpdir(), "modebits-tour-"));
try {
  const script = join(folder, "deploy.sh");
  const page = join(folder, "site", "index.html");
  mkdirSync(join(folder, "site"), { mode: 0o700 });
  writeFileSync(script, "#!/bin/sh\n", { mode: 0o600 });
  writeFileSync(page, "<h1>Hello</h1>\n", { mode: 0o600 });

  say("deploy.sh starts as", Mode.format(await readMode(script)));
  say("chmod u+x,g=u-w", Mode.format((await chmod(script, "u+x,g=u-w")).after));
  say("copyMode to site/index.html", Mode.format((await copyMode(script, page)).after));
  const forTheWeb = { files: 0o644, directories: 0o755 };
  say("chmodTree site, for the web", JSON.stringify(await chmodTree(join(folder, "site"), forTheWeb)));
  say("and once more", JSON.stringify(await chmodTree(join(folder, "site"), forTheWeb)));
} finally {
  rmSync(folder, { recursive: true });
}

console.log("\nRoles in one SQLite column");
const roles = flagColumn(Role, { dialect: "sqlite", table: "users", name: "roles" });
const db = await openSqlite();
db.exec(`CREATE TABLE users (name text, ${roles.definition()})`);
const insert = db.prepare("INSERT INTO users VALUES (?, ?)");
insert.run("first", roles.encode(Role.of("writer")));
insert.run("second", roles.encode(Role.of("writer", "editor")));
const usersWhere = (condition: string): string =>
  db
    .prepare(`SELECT name, roles FROM users WHERE ${condition}`)
    .all()
    .map((user) => `${user.name} (${Role.format(roles.decode(user.roles))})`)
    .join(", ");

say("editors", usersWhere(roles.has("editor")));
db.exec(`UPDATE users SET roles = ${roles.set({ publisher: true, writer: false })} WHERE ${roles.hasNone("editor")}`);
say("after one atomic UPDATE", usersWhere(roles.hasAny("all")));
db.close();
