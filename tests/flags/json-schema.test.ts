// Ajv is the judge of what the JSON Schemas say.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { defineBigFlags, defineFlags, Mode, modeSchema, schemaOf } from "modebits";
import { refuses } from "../support/test.ts";

const Role = defineFlags(["writer", "a.b(c", "editor", "admin"]);
const range = (length) => Array.from({ length }, (_, index) => index);

test("a JSON Schema accepts the plain spellings that its schema does, and nothing that it refuses", () => {
  const texts = ["", " writer, editor ", "writer|a.b(c", "axb(c", "writereditor", "admin", "all", "x"];
  const lists = [[], ["writer", "editor"], ["a.b(c"], ["admin"], ["all"], [1], ["x"]];
  for (const only of ["all", ["writer", "editor"], ["writer", "a.b(c"], []]) {
    const { validate, jsonSchema } = schemaOf(Role, { only })["~standard"];
    for (const [target, Validator] of [
      ["draft-07", Ajv],
      ["draft-2020-12", Ajv2020],
      ["openapi-3.0", Ajv],
    ]) {
      const [input, output] = [jsonSchema.input, jsonSchema.output].map((side) =>
        new Validator().compile(side({ target })),
      );
      for (const given of [...texts, ...lists, ...range(18), -1, 1.5, null, true, {}]) {
        assert.equal(input(given), !validate(given).issues, JSON.stringify({ only, given }));
      }
      for (const value of range(18)) assert.equal(output(value), !validate(value).issues);
    }
  }
});

test("for many flags with gaps, or wide ones, an integer has only its range", () => {
  const describe = (F, only = "all") => schemaOf(F, { only })["~standard"].jsonSchema.output({ target: "draft-07" });
  const Many = defineFlags(10);
  assert.deepEqual(describe(Role), { type: "integer", minimum: 0, maximum: 15 });
  assert.deepEqual(describe(Many, ["bit2", "bit0"]), { type: "integer", enum: [0, 1, 4, 5] });
  assert.equal(describe(Many, Many.names.slice(0, 8)).enum.length, 256);
  assert.deepEqual(describe(Many, Many.names.slice(0, 9)), { type: "integer", minimum: 0, maximum: 1022 });
  assert.deepEqual(describe(defineBigFlags(60), ["bit59", "bit0"]), { type: "integer", minimum: 0 });
});

test("the JSON Schema of a mode takes each printed notation, and an unknown target is refused", () => {
  const { validate, jsonSchema } = modeSchema["~standard"];
  const fits = new Ajv().compile(jsonSchema.input({ target: "draft-07" }));
  for (const mode of range(4096))
    for (const style of ["octal", "listing", "symbolic"]) assert.ok(fits(Mode.format(mode, style)));
  for (const bad of [644, "", "888", "u+x", "rw-", "77777"])
    assert.deepEqual([fits(bad), !validate(bad).issues], [false, false]);
  assert.deepEqual(jsonSchema.output({ target: "draft-07" }), { type: "integer", minimum: 0, maximum: 4095 });
  for (const options of [{ target: "draft-04" }, undefined]) {
    refuses(() => jsonSchema.input(options), "INVALID_OPTION", /^Unknown JSON Schema target/);
  }
});
