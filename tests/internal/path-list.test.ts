import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { PathList } from "../../lib/internal/path-list.ts";
import { ancestorsOf, nameOf, parentOf } from "../../lib/internal/relative-paths.ts";
import { check } from "../support/property.ts";

// "-" and "." sort before the slash, and "0" right after it.
const name = fc.constantFrom("a", "a-", "a.b", "a0", "0", "b");
const path = fc.array(name, { maxLength: 3 }).map((names) => names.join("/"));
const lineOf = (each) => [each, ...ancestorsOf(each)];
const sorted = (items) => [...items].sort();

test("a list of paths answers as a look at every ancestor would", () =>
  check(
    fc.property(fc.array(path), path, (paths, asked) => {
      const [list, onTheWay] = [new PathList(paths), new Set(paths.flatMap(lineOf))];
      const isListed = (each) => paths.includes(each);
      assert.equal(list.hasAtOrAbove(asked), lineOf(asked).some(isListed));
      assert.equal(list.hasAtOrBelow(asked), onTheWay.has(asked));
      const inside = [...onTheWay].filter((each) => each !== "" && parentOf(each) === asked);
      assert.deepEqual(sorted(list.namesIn(asked)), sorted(inside.map(nameOf)));
      const outermost = paths.filter((each) => ![...ancestorsOf(each)].some(isListed));
      assert.deepEqual(sorted(list.outermost), sorted(new Set(outermost)));
    }),
    2000,
  ));
