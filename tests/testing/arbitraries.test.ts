import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { Crud, defineBigFlags, Mode } from "modebits";
import { arbitraryExpression, arbitraryFlags, arbitraryMode } from "modebits/testing";
import { sample, seed } from "../support/property.ts";

const smallestFailure = (arbitrary, holds, examples = []) =>
  fc.check(fc.property(arbitrary, holds), { seed, examples }).counterexample[0];

test("arbitraryFlags reaches every value, and only valid ones", () => {
  assert.equal(new Set(sample(arbitraryFlags(Crud), 1000)).size, 16);
  const Wide = defineBigFlags({ level: 0xf0, top: { bit: 99 } });
  assert.deepEqual(new Set(sample(arbitraryFlags(Wide), 200)), new Set([0n, 0xf0n, 1n << 99n, Wide.all]));
});

test("values shrink toward the empty set", () => {
  assert.equal(
    smallestFailure(arbitraryMode(), () => false),
    0,
  );
  assert.equal(
    smallestFailure(arbitraryMode(), (mode) => !Mode.has(mode, "groupWrite"), [[Mode.all]]),
    0o020,
  );
  assert.equal(
    smallestFailure(arbitraryFlags(Crud), () => false, [[99]]),
    99,
  );
  assert.equal(
    smallestFailure(arbitraryExpression(), () => false),
    "+",
  );
  assert.match(
    smallestFailure(arbitraryExpression(), (text) => !text.includes("X")),
    /^[+,]+X[+,]*$/,
  );
});

test("arbitraryExpression covers the grammar, and stays within it", () => {
  const texts = sample(arbitraryExpression(), 2000);
  for (const text of texts) Mode.compile(text);
  for (const form of [/^\d{3}$/, /^0\d{4}$/, /-\d/, /,/, /=[ugo]/, /^\+/, /a.*t/, /X/, /\+s-/])
    assert.ok(
      texts.some((text) => form.test(text)),
      `${form}`,
    );
});
