import assert from "node:assert/strict";
import { test } from "node:test";
import { ModebitsError } from "modebits";

test("instanceof ModebitsError holds for another copy's errors, and for nothing else", () => {
  class Copy extends Error {
    name = "ModebitsError";
  }
  assert.ok(new Copy() instanceof ModebitsError);
  for (const other of [new Error("x"), { name: "ModebitsError" }, null, undefined, "ModebitsError"]) {
    assert.ok(!(other instanceof ModebitsError));
  }
});

test("a user's subclass has only its own instances, and those are ModebitsErrors whatever their name", () => {
  class Own extends ModebitsError {
    name = "Own";
  }
  const [own, plain] = [Own, ModebitsError].map((Class) => new Class("INVALID_INPUT", "message", 1));
  assert.deepEqual([own instanceof Own, own instanceof ModebitsError, plain instanceof Own], [true, true, false]);
});
