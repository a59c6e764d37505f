import assert from "node:assert/strict";
import { test } from "node:test";
import { memoized } from "../../lib/internal/memo.ts";

test("a memo keeps 256 keys of up to 128 characters, and no more", () => {
  const make = memoized((key) => ({ key }));
  const isKept = (key) => new Set([key, key].map(make)).size === 1;
  assert.deepEqual([isKept("x".repeat(129)), isKept("x".repeat(128))], [false, true]);

  const first = make("first");
  for (let key = 0; key < 254; key++) make(`${key}`);
  assert.equal(make("first"), first);
  make("one more");
  assert.notEqual(make("first"), first);
});
