import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { runSync } from "../../lib/fs/steps.ts";
import { sortInSlices } from "../../lib/targets/sort.ts";
import { check } from "../support/property.ts";

test("sorting in slices gives what one sort does, and pauses when that is due", () => {
  let pauses = 0;
  const timer = { isDue: () => true, pause: () => [{ sync: () => pauses++ }] };
  check(
    fc.property(fc.uniqueArray(fc.string(), { minLength: 1100, maxLength: 3000 }), (texts) => {
      assert.deepEqual(runSync(sortInSlices(texts, (text) => text, timer)), [...texts].sort());
    }),
    5,
  );
  assert.ok(pauses > 1000);
});
