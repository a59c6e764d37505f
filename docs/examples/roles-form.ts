// A checkbox form, built from a definition's labels and stored in SQLite. `serve-form.ts` starts it.
import { createServer, type Server } from "node:http";
import { text } from "node:stream/consumers";
import { defineFlags, type FlagsOf, fromForm, ModebitsError } from "modebits";
import { flagColumn } from "modebits/sql";
import type { Database } from "./sqlite.ts";

const Role = defineFlags(
  { writer: {}, canPublish: {}, editor: { label: "Edits <all> posts" }, admin: {} },
  { name: "Role" },
);
const roles = flagColumn(Role, { dialect: "sqlite", table: "users", name: "roles" });

// The form neither shows nor changes `admin`.
const offered = Role.complement(Role.flags.admin);

const escapeHtml = (raw: string): string => raw.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function page(value: FlagsOf<typeof Role>): string {
  const boxes = Role.toNames(offered).map((name) => {
    const box = `<input type="checkbox" name="roles" value="${name}"${Role.has(value, name) ? " checked" : ""}>`;
    return `<p><label>${box} ${escapeHtml(Role.labels[name])}</label>`;
  });
  // Browsers send nothing for a clear box, so without the hidden field "none ticked" would look like "not asked".
  return `<!doctype html><title>Roles</title>
    <form method="post"><input type="hidden" name="roles" value="">${boxes.join("")}<p><button>Save</button></form>`;
}

/** A server for the roles of one user, who starts as an admin. It has no login: that is the application's part. */
export function rolesServer(db: Database): Server {
  db.exec(`CREATE TABLE users (name text, ${roles.definition()})`);
  db.prepare("INSERT INTO users VALUES ('demo', ?)").run(roles.encode(Role.of("admin")));

  return createServer(async (request, response) => {
    if (request.method !== "POST") {
      const [user] = db.prepare("SELECT roles FROM users WHERE name = 'demo'").all();
      response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page(roles.decode(user.roles)));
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
