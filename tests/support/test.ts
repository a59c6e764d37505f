import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";

/** A test that may take longer than Bun's default five seconds. */
export function slowTest(name, body) {
  test(name, { timeout: 300_000 }, body);
}

/** A test that cannot run if `missing` names something. It then says so, and fails under CI. */
export function testUnless(missing, name, body) {
  if (!missing) return slowTest(name, body);
  if (process.env.CI) return test(name, () => assert.fail(`Cannot run without ${missing}`));
  console.warn(`LEFT OUT, for want of ${missing}: ${name}`);
  if (process.env.MODEBITS_LEFT_OUT) appendFileSync(process.env.MODEBITS_LEFT_OUT, `${missing}\n`);
  test(name, { skip: `needs ${missing}` }, () => {});
}

/** Asserts that `action` throws a ModebitsError with this code, message (text or pattern) and other properties. */
export function refuses(action, code, message = /./, more = {}) {
  assert.throws(action, { name: "ModebitsError", code, message, ...more });
}
