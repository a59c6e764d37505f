import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { defineFlags } from "modebits";
import { nearest } from "../../lib/internal/spelling.ts";
import { check } from "../support/property.ts";
import { refuses } from "../support/test.ts";

/** The edit distance with swaps, by the usual table. */
function distance(a, b) {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? [table[i - 2][j - 2] + 1] : [];
      const change = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, change, ...swap);
    }
  }
  return table[a.length][b.length];
}

test("the suggestion is the first name at the least edit distance", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 3, maxLength: 12, size: "max" });
  const isNearest = (typed, names) => {
    const distances = names.map((name) => distance(typed, name));
    const least = Math.min(...distances);
    assert.equal(nearest(typed, names), least <= 2 ? names[distances.indexOf(least)] : undefined);
  };
  return check(fc.property(word, fc.array(word, { minLength: 8 }), isNearest), 2000);
});

test("slips at both ends of a name still find it", () => {
  const Role = defineFlags(["administrator", "moderator"]);
  for (const typed of ["adminstrater", "Amdinistratro", "dministrators"])
    refuses(() => Role.parse(typed), "UNKNOWN_FLAG", /did you mean "administrator"\?$/);
  refuses(() => Role.parse("a".repeat(60_000)), "UNKNOWN_FLAG", /expected "administrator", "moderator", /);
});
