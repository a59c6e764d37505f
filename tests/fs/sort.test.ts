import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { sortInSlices } from "../../lib/fs/sort.ts";
import { runSync } from "../../lib/fs/steps.ts";
import { check } from "../support/property.ts";

test("sorting in slices gives what one sort does, and pauses when that is due", () => {
  let pauses = 0;
  const timer = { isDue: () => true, pause: () => [{ sync: () => pauses++ }] };
  check(
    fc.property(fc.array(fc.string(), { minLength: 1100, maxLength: 3000 }), (texts) => {
      // Many have the same key, so this also shows that those keep their order.
      const key = (text) => text.slice(0, 2);
      const expected = texts.toSorted((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
      assert.deepEqual(runSync(sortInSlices(texts, key, timer)), expected);
    }),
    5,
  );
  assert.ok(pauses > 1000);
});
