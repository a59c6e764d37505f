import assert from "node:assert/strict";
import { test } from "node:test";
import { initTRPC } from "@trpc/server";
import { Crud, modeSchema, schemaOf } from "modebits";

/** Passes `input` through tRPC, which takes any Standard Schema. Gives the value, or the issues. */
async function throughTrpc(schema, input) {
  const t = initTRPC.create();
  const caller = t.createCallerFactory(t.router({ echo: t.procedure.input(schema).query(({ input }) => input) }))({});
  return await caller.echo(input).catch((error) => error.cause.issues ?? assert.fail(error));
}

test("tRPC takes the schemas as they are", async () => {
  assert.equal(await throughTrpc(schemaOf(Crud), ["read", "update"]), 5);
  assert.equal(await throughTrpc(modeSchema, "644"), 0o644);
  assert.deepEqual(await throughTrpc(schemaOf(Crud), ["read", "updat"]), [
    { message: 'Unknown Crud flag "updat": did you mean "update"?', path: [1] },
  ]);
});
