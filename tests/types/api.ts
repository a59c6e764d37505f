// What a client of a typed API may send, and what it gets.
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { hc } from "hono/client";
import { defineBigFlags, defineFlags, type FlagsOf, type OfferOptions, schemaOf } from "modebits";
import { zodFlags } from "modebits/zod";
import * as z from "zod";
import { expectType } from "./expect.ts";

const Role = defineFlags(["read", "write"], { aliases: { staff: ["write"] }, renamed: { view: "read" } });
const Wide = defineBigFlags(["read"]);
const User = z.object({ roles: zodFlags(Role, { as: "names" }), wide: zodFlags(Wide, { as: "integer" }) });

const app = new Hono()
  .post("/users", sValidator("json", User), (context) => {
    expectType<FlagsOf<typeof Role>>()(context.req.valid("json").roles);
    return context.json(User.encode(context.req.valid("json")));
  })
  .post("/names", sValidator("json", schemaOf(Role, { as: "names", only: "read" })), (context) => context.body(null))
  .post("/bits", sValidator("json", schemaOf(Role, { as: "integer" })), (context) => context.body(null));
const client = hc<typeof app>("http://localhost");

const response = await client.users.$post({ json: { roles: ["read"], wide: "1" } });
if (response.ok) expectType<{ roles: ("read" | "write")[]; wide: string }>()(await response.json());
client.names.$post({ json: ["read"] });
client.bits.$post({ json: 1 });

// @ts-expect-error a misspelt name
client.users.$post({ json: { roles: ["raed"], wide: "1" } });
// @ts-expect-error an alias
client.names.$post({ json: ["staff"] });
// @ts-expect-error an old name
client.names.$post({ json: ["view"] });
// @ts-expect-error big flags are text
client.users.$post({ json: { roles: [], wide: 1 } });
// @ts-expect-error names for an integer
client.bits.$post({ json: ["read"] });
// @ts-expect-error no such form
zodFlags(Role, { as: "text" });

declare const offered: OfferOptions<typeof Role>;
expectType<readonly string[] | string | number | bigint>()(zodFlags(Role, offered).encode(Role.all));
expectType<readonly string[] | string | number | bigint>()(zodFlags<typeof Role>(Role).encode(Role.all));
