import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { serve } from "@hono/node-server";
import { sValidator } from "@hono/standard-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { Hono } from "hono";
import { defineBigFlags, defineFlags, modeSchema, schemaOf } from "modebits";
import { zodFlags, zodMode } from "modebits/zod";
import * as z from "zod";
import { slowTest } from "../support/test.ts";

const Role = defineFlags(["writer", "editor", "admin"], { name: "Role" });
const only = ["writer", "editor"];
const User = z.object({ roles: zodFlags(Role, { only }), mode: zodMode() });

test("the codecs accept what the schemas do, with the same issues", () => {
  const inputs = [
    ["writer"],
    "Writer, editor",
    3,
    3n,
    "3",
    ["x", "writer", "admin", 1],
    "all",
    4,
    null,
    undefined,
    {},
    "644",
    "u+x",
  ];
  for (const [codec, schema] of [
    [User.shape.roles, schemaOf(Role, { only })],
    [User.shape.mode, modeSchema],
  ]) {
    for (const input of inputs) {
      const { value, issues } = schema["~standard"].validate(input);
      const { data, error } = z.object({ field: codec }).safeParse({ field: input });
      assert.equal(data?.field, value);
      assert.deepEqual(
        error?.issues.map(({ message, path }) => [message, path]),
        issues?.map(({ message, path = [] }) => [message, ["field", ...path]]),
      );
    }
  }
  assert.equal(User.safeParse({ mode: "644" }).success, false);
  assert.deepEqual(z.object({ roles: zodFlags(Role).optional() }).parse({}), {});
});

test("they encode back, and refuse what they could not have read", () => {
  assert.deepEqual(User.encode({ roles: 3, mode: 0o640 }), { roles: only, mode: "0640" });
  for (const roles of [4, 2 ** 32, -1, "3", undefined])
    assert.deepEqual(User.safeEncode({ roles, mode: 0 }).error.issues[0].path, ["roles"]);
  assert.equal(User.safeEncode({ roles: 0, mode: 0o100644 }).success, false);
  const big = zodFlags(defineBigFlags(70));
  assert.deepEqual(
    [big.parse(["bit69"]), big.encode(2n ** 69n), z.toJSONSchema(big).type],
    [2n ** 69n, ["bit69"], "integer"],
  );
});

test("the JSON Schema shows the offered names, on either side", () => {
  for (const io of ["input", "output"]) {
    const text = JSON.stringify(z.toJSONSchema(User, { io }));
    assert.match(text, /writer.*editor/);
    assert.doesNotMatch(text, /admin/);
  }
});

slowTest("a Hono server takes JSON and forms, and agrees with Ajv on the generated JSON Schema", async () => {
  const app = new Hono()
    .post("/json", sValidator("json", User), (context) => context.json(context.req.valid("json")))
    .post("/form", sValidator("form", User), (context) => context.json(context.req.valid("form")))
    .post("/plain", sValidator("json", schemaOf(Role, { only })), (context) => context.json(context.req.valid("json")));
  const server = serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false });
  if (!server.listening) await once(server, "listening");
  const post = async (path, body, type) => {
    const url = `http://127.0.0.1:${server.address().port}${path}`;
    const response = await fetch(url, { method: "POST", body, headers: { "content-type": type, connection: "close" } });
    const answer = await response.json();
    return response.ok ? answer : [response.status, ...answer.error.map(({ path = [] }) => path.join("."))];
  };
  const fits = new Ajv2020().compile(z.toJSONSchema(User, { io: "input" }));
  try {
    for (const [body, expected] of [
      [
        { roles: ["writer", "editor"], mode: "644" },
        { roles: 3, mode: 0o644 },
      ],
      [
        { roles: "editor", mode: "rw-------" },
        { roles: 2, mode: 0o600 },
      ],
      [{ roles: ["writer", "admin"], mode: "644" }, [400, "roles.1"]],
      [{ roles: "all", mode: "u+x" }, [400, "roles", "mode"]],
      [{ mode: "644" }, [400, "roles"]],
    ]) {
      const form = new URLSearchParams(
        Object.entries(body).flatMap(([key, values]) => [values].flat().map((value) => [key, value])),
      );
      assert.deepEqual(await post("/json", JSON.stringify(body), "application/json"), expected);
      assert.deepEqual(await post("/form", `${form}`, "application/x-www-form-urlencoded"), expected);
      assert.equal(fits(body), !Array.isArray(expected));
    }
    assert.equal(await post("/plain", '["editor"]', "application/json"), 2);
    assert.deepEqual(await post("/plain", '["editor", "x"]', "application/json"), [400, "1"]);
  } finally {
    server.close();
  }
});
