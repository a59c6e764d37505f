// A checkbox form, stored in SQLite. `serve-form.ts` starts it.
import { createServer, type Server } from "node:http";
import { text } from "node:stream/consumers";
import { defineFlags, fromForm, ModebitsError, toForm } from "modebits";
import { flagColumn } from "modebits/sql";
import { formPage } from "./form-html.ts";
import type { Database } from "./sqlite.ts";

const Role = defineFlags(
  { writer: {}, canPublish: {}, editor: { label: "Edits <all> posts" }, admin: {} },
  { name: "Role" },
);
const roles = flagColumn(Role, { dialect: "sqlite", table: "users", name: "roles" });

// The form neither shows nor changes `admin`.
const offered = Role.complement(Role.flags.admin);

/** A server for the roles of one user, who starts as an admin. It has no login: that is the application's part. */
export function rolesServer(db: Database): Server {
  db.exec(`CREATE TABLE users (name text, ${roles.definition()})`);
  db.prepare("INSERT INTO users VALUES ('demo', ?)").run(roles.encode(Role.of("admin")));

  return createServer(async (request, response) => {
    if (request.method !== "POST") {
      const [user] = db.prepare("SELECT roles FROM users WHERE name = 'demo'").all();
      const inputs = toForm(Role, roles.decode(user.roles), "roles", { only: offered });
      response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(formPage(inputs));
      return;
    }
    try {
      const patch = fromForm(Role, new URLSearchParams(await text(request)), "roles", { only: offered });
      db.exec(`UPDATE users SET roles = ${roles.set(patch)} WHERE name = 'demo'`);
      response.writeHead(303, { location: "/" }).end();
    } catch (error) {
      const isBadInput = error instanceof ModebitsError;
      response.writeHead(isBadInput ? 400 : 500, { "content-type": "text/plain" }).end(isBadInput ? error.message : "");
    }
  });
}
