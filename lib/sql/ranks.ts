// A definition's hierarchy, in the form that SQL and MongoDB are written from.
import { type AnyDefinition, bigints, coreOf, makeRanking, type Rank, type Ranking, unionOf } from "../flags/index.ts";

/** For a definition that is no hierarchy, no flag is related, and the functions change nothing. */
export interface Ranks extends Ranking<bigint> {
  /** The flags that imply another or are implied. */
  readonly related: readonly Rank<bigint>[];
}

export function ranksOf(definition: AnyDefinition): Ranks {
  const { ranks = [] } = coreOf(definition).table;
  const related = ranks
    .filter(({ implied, grantors }) => implied || grantors)
    .map(({ name, mask, implied, grantors }) => ({
      name,
      mask: BigInt(mask),
      implied: BigInt(implied),
      grantors: BigInt(grantors),
    }));
  return { ...makeRanking(bigints, related), related };
}

/** A change by constants, in three steps: expand the cell if `expands`, clear the bits of `cleared`, set those of `on`. */
export interface Plan {
  readonly expands: boolean;
  readonly cleared: bigint;
  readonly on: bigint;
}

/** The change that adds `added`, and then revokes `taken`. */
export function planRevoke(ranks: Ranks, taken: bigint, added = 0n): Plan {
  const [granted, lost] = [ranks.expand(added), ranks.withGrantors(taken)];
  return { expands: ranks.related.length > 0, cleared: granted | lost, on: granted & ~lost };
}

/** The change that `set` makes with `patch`. */
export function planSet(definition: AnyDefinition, ranks: Ranks, patch: unknown): Plan {
  const bits = coreOf(definition).operands.checkPatch(patch);
  const [on, off] = [BigInt(bits.on), BigInt(bits.off)];
  return off ? planRevoke(ranks, off, on) : { expands: false, cleared: on, on };
}

/** What a cell needs for `has`: all of `others`, and for each of `implied`, all of its `mask` or any of its `grantors`. */
export interface Needs {
  readonly others: bigint;
  readonly implied: readonly { readonly mask: bigint; readonly grantors: bigint }[];
}

export function needsOf(ranks: Ranks, bits: bigint): Needs {
  const wanted = ranks.minimal(bits);
  const implied = ranks.related
    .filter(({ mask, grantors }) => grantors && mask & wanted)
    .map(({ mask, grantors }) => ({ mask: mask & wanted, grantors }));
  return { others: wanted & ~unionOf(implied.map(({ mask }) => mask)), implied };
}
