// The releases of a small application that follows the manual's steps to add, rename and retire a flag.
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { zodFlags } from "modebits/zod";
import * as z from "zod";

const FIRST = ["read", "comment", "legacy", "admin"];
const ADDED = [...FIRST, "share"];
const Renamed = defineFlags(["read", "discuss", "legacy", "admin", "share"], { renamed: { comment: "discuss" } });
const LAST = ["read", "discuss", null, "admin", "share"];
const Retired = defineFlags(LAST, { renamed: { comment: "discuss", legacy: null } });
const Requirement = defineFlags(LAST, { renamed: { comment: "discuss", legacy: "admin" } });

const required = flagColumn(Renamed, { dialect: "postgres", name: "required" });

/** `hidden` are flags that a release knows but does not offer. `before` is SQL to run before it starts to roll out. */
export const RELEASES = [
  { step: "start", Role: defineFlags(FIRST) },
  { step: "know the new flag", Role: defineFlags(ADDED), hidden: ["share"] },
  { step: "offer the new flag", Role: defineFlags(ADDED) },
  { step: "read the new name", Role: defineFlags(ADDED, { renamed: { discuss: "comment" } }) },
  { step: "write the new name", Role: Renamed },
  { step: "stop requiring the flag", Role: Renamed, Requirement, hidden: ["legacy"] },
  {
    step: "retire the flag",
    before: `UPDATE documents SET required = ${required.set({ legacy: false, admin: true })}
      WHERE ${required.has("legacy")}`,
    Role: Retired,
    Requirement,
  },
];

export function makeApp(db, { Role, Requirement = Role, hidden = [] }) {
  const [roles, needs] = ["roles", "required"].map((name) => flagColumn(Role, { dialect: "postgres", name }));
  const effective = roles.at(roles.expand(defineHierarchy(Role, { admin: ["all"] })));
  const names = zodFlags(Role, { as: "names" });
  const Change = z.object({ grant: names, revoke: names });
  const Document = z.object({ required: zodFlags(Requirement, { as: "names" }) });

  return new Hono()
    .onError((error, context) => context.json(error.message, 500))
    .get("/offered", (context) => context.json(Role.names.filter((name) => !hidden.includes(name))))
    .get("/users/:id", async (context) => {
      const visible = `ARRAY(SELECT id FROM documents WHERE ${effective.has(needs)})`;
      const [user] = await db.query(`SELECT roles, ${visible} AS sees FROM users WHERE id = $1`, [
        context.req.param("id"),
      ]);
      return context.json({ roles: names.encode(roles.decode(user.roles)), sees: user.sees });
    })
    .post("/users/:id", sValidator("json", Change), async (context) => {
      const { grant, revoke } = context.req.valid("json");
      const changed = roles.at(roles.remove(revoke)).add(grant);
      await db.query(`UPDATE users SET roles = ${changed} WHERE id = $1`, [context.req.param("id")]);
      return context.json("saved");
    })
    .post("/documents", sValidator("json", Document), async (context) => {
      const cell = needs.encode(context.req.valid("json").required);
      const [{ id }] = await db.query("INSERT INTO documents (required) VALUES ($1) RETURNING id", [cell]);
      return context.json(id);
    });
}
