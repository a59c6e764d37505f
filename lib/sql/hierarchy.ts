// A hierarchy, in the form from which its SQL is written.
import { type AnyDefinition, type Hierarchy, type Masks, masksOf } from "../flags/index.ts";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { haveSameFlags } from "./storage/storage.ts";

/** A flag, with either all that it implies or all that imply it. */
export interface Relation {
  readonly mask: bigint;
  readonly related: bigint;
}

/** The flags that have any relatives on that side. It refuses what is no hierarchy of the flags `masks`. */
export function relationsIn(hierarchy: unknown, masks: Masks, side: "implied" | "grantors"): Relation[] {
  const { "~definition": owner, "~ranks": ranks } = Object(hierarchy) as Partial<Hierarchy<AnyDefinition>>;
  if (!owner || !ranks || !haveSameFlags(masksOf(owner), masks)) {
    fail("INVALID_INPUT", `Expected a hierarchy of this column's flags, not ${show(hierarchy)}`, hierarchy);
  }
  return ranks()
    .map((rank) => ({ mask: BigInt(rank.mask), related: BigInt(rank[side]) }))
    .filter(({ related }) => related !== 0n);
}
