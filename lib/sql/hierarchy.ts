// The members that differ for a hierarchy, written in terms of those that see only the stored bits.
import { hasSeveralBits, type Rank, unionOf } from "../flags/index.ts";
import { anyOf, chain } from "./arithmetic/arithmetic.ts";
import type { Forms, Members } from "./inputs.ts";
import { needsOf, type Plan, planRevoke, type Ranks } from "./ranks.ts";
import type { Storage } from "./storage/storage.ts";

export interface RankedMembers extends Members {
  readonly expand: (c: string) => string;
  /** The cell with every flag that implies one of its own: all that it takes away as a deny. */
  readonly expandDeny: (c: string) => string;
  readonly change: (c: string, plan: Plan) => string;
}

/**
 * With no related flags, each member writes the same SQL as the one in `stored`. `isExpanded` says that the cell has all
 * that its flags imply, so that no SQL is needed to add those.
 */
export function withRanks(stored: Members, storage: Storage, ranks: Ranks, isExpanded = false): RankedMembers {
  const { math, readable, checkFits } = storage;
  const { related, withGrantors } = ranks;

  /** Sets each flag where the cell has a relative on that side, and then clears `cleared` and sets `on`. */
  const withRelatives = (c: string, side: "implied" | "grantors", cleared = 0n, on = 0n): string => {
    const targets = related.filter((rank) => rank[side] && rank.mask & ~cleared);
    const terms = targets.map((rank) => math.when(anyOf(math, c, rank.mask | rank[side]), rank.mask & ~cleared));
    const replaced = cleared | unionOf(targets.map(({ mask }) => mask));
    return math.replace(c, replaced & readable, on ? [...terms, math.literal(checkFits(on))] : terms);
  };
  const expand = (c: string): string => (isExpanded ? c : withRelatives(c, "grantors"));
  const expandDeny = (c: string): string => withRelatives(c, "implied");
  const change = (c: string, { expands, cleared, on }: Plan): string =>
    expands && !isExpanded
      ? withRelatives(c, "grantors", cleared, on)
      : math.replace(c, cleared & readable, on ? [math.literal(checkFits(on))] : []);
  if (related.length === 0) return { ...stored, expand, expandDeny, change };

  // Tests of the stored flags, and not of the expanded cell, so that partial indexes can serve them.
  const has = (c: string, bits: bigint): string => {
    const { others, implied } = needsOf(ranks, bits);
    const tests = implied.map(({ mask, grantors }) =>
      hasSeveralBits(mask)
        ? `(${stored.has.constant(c, mask)} OR ${stored.hasAny.constant(c, grantors)})`
        : stored.hasAny.constant(c, mask | grantors),
    );
    if (others || tests.length === 0) tests.push(stored.has.constant(c, others));
    return tests.length > 1 ? `(${chain(tests, "AND")})` : tests.join();
  };

  /**
   * A toggle that takes a flag away. `flipped` is the toggle of the stored bits, which is right for the flags that have
   * no relatives. `names` gives the test that the input has one of some flags, and `takes` that the cell holds it too.
   */
  const toggleAndRevoke = (
    c: string,
    flipped: string,
    names: (bits: bigint) => string,
    takes: (bits: bigint) => string,
  ): string => {
    const terms = related.map(({ mask, implied, grantors }) => {
      const isGranted = `${anyOf(math, math.orZero(c), mask | grantors)} OR ${names(mask | grantors)}`;
      return math.when(`(${isGranted}) AND NOT (${takes(mask | implied)})`, mask);
    });
    return math.replace(flipped, unionOf(related.map(({ mask }) => mask)), terms);
  };
  const choose = (c: string, test: string, ifTrue: string, ifFalse: string): string =>
    math.toCell(`(CASE WHEN ${test} THEN ${ifTrue} ELSE ${ifFalse} END)`, c);

  const toggle: Forms = {
    constant(c, bits) {
      const names = (flags: bigint): string => (flags & bits ? "1 = 1" : "1 = 0");
      const takes = (flags: bigint): string =>
        flags & bits ? anyOf(math, math.orZero(c), withGrantors(flags & bits)) : "1 = 0";
      const taken = toggleAndRevoke(c, stored.toggle.constant(c, bits), names, takes);
      return choose(c, stored.hasAny.constant(c, withGrantors(bits)), taken, stored.add.constant(c, bits));
    },
    cell(c, b) {
      const names = (flags: bigint): string => anyOf(math, math.orZero(b), flags);
      const takesOne = ({ mask, grantors }: Rank<bigint>): string =>
        `(${names(mask)}) AND (${anyOf(math, math.orZero(c), mask | grantors)})`;
      const takes = (flags: bigint): string => chain(related.filter(({ mask }) => mask & flags).map(takesOne), "OR");
      const taken = toggleAndRevoke(c, stored.toggle.cell(c, b), names, takes);
      return choose(c, stored.hasAny.cell(expand(c), b), taken, stored.add.cell(c, b));
    },
  };

  const ofAny = ({ constant, cell }: Forms): Forms => ({
    constant: (c, bits) => constant(c, withGrantors(bits)),
    cell: (c, b) => cell(expand(c), b),
  });

  return {
    ...stored,
    has: { constant: has, cell: (c, b) => stored.has.cell(expand(c), b) },
    hasAny: ofAny(stored.hasAny),
    hasNone: ofAny(stored.hasNone),
    remove: {
      constant: (c, bits) => change(c, planRevoke(ranks, bits)),
      cell: (c, b) => math.toCell(math.combine(math.read(expand(c)), ["without", math.read(expandDeny(b))]), c),
    },
    toggle,
    expand,
    expandDeny,
    change,
  };
}
