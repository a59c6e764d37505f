// The option `as`, which gives a public API one form for flags.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createRoute, OpenAPIHono } from "@hono/zod-openapi";
import { Ajv2020 } from "ajv/dist/2020.js";
import { Hono } from "hono";
import { hc } from "hono/client";
import { describeRoute, generateSpecs, resolver, validator } from "hono-openapi";
import { defineBigFlags, defineFlags, fromForm, schemaOf } from "modebits";
import { zodFlags } from "modebits/zod";
import * as z from "zod";
import { execute, inFolder, project } from "../support/files.ts";
import { refuses, slowTest } from "../support/test.ts";

const Role = defineFlags(["read", "write", "admin"]);
const Wide = defineBigFlags({ read: 1n, top: 2n ** 62n });
const NAMES = { type: "array", items: { type: "string", enum: ["read", "write"] } };
const only = ["read", "write"];

/** Each form: a value, how it is sent, and its JSON Schema. */
const FORMS = [
  [Role, { as: "names", only }, 3, ["read", "write"], NAMES],
  [Role, { as: "integer", only }, 3, 3, { type: "integer", minimum: 0, maximum: 3 }],
  [Wide, { as: "integer" }, Wide.all, "4611686018427387905", { type: "string", pattern: "^(0|[1-9]\\d*)$" }],
];

test("with `as`, a schema takes one form, and agrees with Ajv on its JSON Schema", () => {
  const inputs = [
    [],
    ["read"],
    ["raed"],
    ["admin"],
    ["all"],
    [1],
    "read",
    0,
    1,
    4,
    -1,
    1.5,
    "1",
    "01",
    "0x1",
    "",
    null,
  ];
  for (const [F, options, value, sent, described] of FORMS) {
    const { validate, jsonSchema } = schemaOf(F, options)["~standard"];
    const codec = zodFlags(F, options);
    assert.deepEqual([validate(sent), codec.decode(sent), codec.encode(value)], [{ value }, value, sent]);
    assert.deepEqual(jsonSchema.input({ target: "openapi-3.0" }), described);
    for (const io of ["input", "output"]) {
      assert.deepEqual(z.toJSONSchema(z.object({ roles: codec }), { io }).properties.roles, described);
    }
    const fits = new Ajv2020().compile(described);
    for (const input of inputs) {
      assert.deepEqual(
        [!validate(input).issues, codec.safeParse(input).success],
        [fits(input), fits(input)],
        `${input}`,
      );
    }
  }
});

test("a patch is read and encoded as it is, and agrees with Ajv on its JSON Schema", () => {
  const codec = zodFlags(Role, { as: "patch", only });
  const patch = { read: true, write: false };
  assert.deepEqual([codec.decode(patch), codec.encode(patch)], [patch, patch]);
  assert.deepEqual(z.object({ roles: codec }).safeParse({ roles: { admin: true } }).error.issues[0].path, [
    "roles",
    "admin",
  ]);
  for (const io of ["input", "output"]) {
    const fits = new Ajv2020().compile(z.toJSONSchema(codec, { io }));
    for (const input of [patch, {}, { admin: false }, { all: true }, { read: 1 }, ["read"], 1, null])
      assert.deepEqual([codec.safeParse(input).success, codec.safeEncode(input).success], [fits(input), fits(input)]);
  }
});

test("the wrong form is named, and decimal text is never read as one digit for each flag", () => {
  const message = (F, as, input) => schemaOf(F, { as })["~standard"].validate(input).issues[0].message;
  assert.equal(message(Role, "names", "read"), 'Expected a list of names, not "read"');
  assert.equal(message(Role, "integer", ["read"]), "Expected an integer, not a list");
  assert.equal(message(Wide, "integer", 1), 'Expected an integer as decimal text, such as "5", not 1');
  assert.match(message(Wide, "integer", "2"), /not a set of flags/);
  const digits = zodFlags(defineBigFlags(2), { as: "integer" });
  assert.equal(digits.safeParse("10").success, false);
  refuses(() => schemaOf(Role, { as: "text" }), "INVALID_OPTION", /"names", "integer"/);
  refuses(() => fromForm(Role, new FormData(), "roles", { as: "names" }), "INVALID_OPTION");
});

test("encoding leaves out retired and unknown bits, but refuses a known flag outside only", () => {
  for (const define of [defineFlags, defineBigFlags]) {
    const F = define({ read: 1, admin: 4, pair: 48 }, { retired: 2 });
    const kept = (bits) => F.fromBits(bits, { unknown: "keep" });
    for (const as of [undefined, "names", "integer"]) {
      const codec = zodFlags(F, { as, only: ["read", "pair"] });
      assert.deepEqual(codec.encode(kept(1 + 2 + 8 + 2 ** 31)), codec.encode(F.of("read")));
      const half = typeof F.all === "bigint" ? 16n : 16;
      for (const value of [kept(4 + 8), half, -1, -1n, null]) assert.equal(codec.safeEncode(value).success, false);
    }
  }
});

for (const [index, [F, options, value, sent, described]] of FORMS.entries()) {
  const Body = z.object({ roles: zodFlags(F, options) });
  const json = { "application/json": { schema: Body } };
  const echo = (context) => {
    assert.equal(context.req.valid("json").roles, value);
    return context.json(Body.encode(context.req.valid("json")));
  };
  const documented = ({ paths }) => {
    const { requestBody, responses } = paths["/roles"].post;
    return [requestBody, responses[200]].map(({ content }) => content["application/json"].schema.properties.roles);
  };
  const checkClient = async (app) => {
    const client = hc("http://localhost", { fetch: app.request });
    assert.deepEqual(await (await client.roles.$post({ json: { roles: sent } })).json(), { roles: sent });
    assert.equal((await client.roles.$post({ json: { roles: ["raed"] } })).status, 400);
  };

  slowTest(`form ${index}: hono-openapi documents it, and Hono's client sends it`, async () => {
    const responses = { 200: { description: "", content: { "application/json": { schema: resolver(Body) } } } };
    const app = new Hono()
      .post("/roles", describeRoute({ responses }), validator("json", Body), echo)
      .post("/plain", validator("json", schemaOf(F, options)), (context) => context.body(null));
    const document = await generateSpecs(app);
    assert.deepEqual(documented(document), [described, described]);
    assert.deepEqual(document.paths["/plain"].post.requestBody.content["application/json"].schema, described);
    await checkClient(app);
  });

  slowTest(`form ${index}: @hono/zod-openapi documents it, and Hono's client sends it`, async () => {
    const [request, responses] = [{ body: { content: json } }, { 200: { description: "", content: json } }];
    const app = new OpenAPIHono().openapi(createRoute({ method: "post", path: "/roles", request, responses }), echo);
    const info = { title: "", version: "1" };
    assert.deepEqual(documented(app.getOpenAPI31Document({ openapi: "3.1.0", info })), [described, described]);
    assert.deepEqual(documented(app.getOpenAPIDocument({ openapi: "3.0.0", info })), [described, described]);
    await checkClient(app);
  });
}

slowTest("on Zod 4.0, which has no codecs, the error says that 4.1 is needed", () =>
  inFolder(async (folder) => {
    const bundle = join(folder, "zod.mjs");
    const options = ["--bundle", "--format=esm", "--alias:zod=zod-4.0", `--outfile=${bundle}`];
    const built = execute(join(project, "node_modules/.bin/esbuild"), ["lib/zod/mod.ts", ...options], { cwd: project });
    assert.equal(built.status, 0, built.stderr);
    const old = await import(pathToFileURL(bundle).href);
    for (const make of [() => old.zodFlags(Role), old.zodMode]) refuses(make, "UNSUPPORTED", /needs Zod 4\.1/);
  }),
);
