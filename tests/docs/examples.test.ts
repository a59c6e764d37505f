import assert from "node:assert/strict";
import { test } from "node:test";
import { examples, runExample } from "../support/examples.ts";
import { slowTest } from "../support/test.ts";

test("examples are found in the README and in doc comments", () => {
  for (const name of ["README.md", "mod.ts 1"])
    assert.ok(
      examples.some((example) => example.name === name),
      name,
    );
});

// The others run with the databases, in tests/sql.
for (const { name, path } of examples.filter((example) => !example.needs)) {
  slowTest(`the example in ${name} runs`, () => runExample(path));
}
