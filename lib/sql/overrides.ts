// Layers of allows and denies, as one value or as conditions on that value.
import { hasSeveralBits, type Layer, unionOf } from "../flags/index.ts";
import { anyOf, chain, type Step } from "./arithmetic/arithmetic.ts";
import type { RankedMembers } from "./hierarchy.ts";
import type { Ranks } from "./ranks.ts";
import type { Storage } from "./storage/storage.ts";

/**
 * The checked arguments of `applyOverrides`. Each allow and deny is a cell or a constant. A constant has been expanded
 * already, to all the bits that it grants or takes away.
 */
export interface Overrides<Cell> {
  readonly start: Cell;
  readonly layers: readonly Layer<Cell | bigint>[];
  readonly bypass: bigint | undefined;
}

/**
 * The value after the overrides. In a hierarchy, each side is expanded from its own cell, and what they give together
 * needs no more expanding. So no layer repeats another, and the text grows only with their number.
 */
export function valueAfter(
  storage: Storage,
  ranks: Ranks,
  members: RankedMembers,
  overrides: Overrides<string>,
): string {
  const { math, masks, readable } = storage;
  const { start, layers, bypass } = overrides;
  const read = (side: string | bigint, expand: (c: string) => string): string => {
    // In brackets, since PostgreSQL would read `~-` as one operator.
    if (typeof side === "bigint") return `(${math.literal(side)})`;
    return ranks.related.length > 0 ? math.read(expand(side)) : math.orZero(side);
  };

  const steps: Step[] = [];
  for (const { allow, deny } of layers) {
    if (allow !== null) steps.push(["or", read(allow, members.expand)]);
    if (deny !== null) steps.push(["without", read(deny, members.expandDeny)]);
  }
  if (bypass !== undefined) {
    const isBypassed = anyOf(math, start, ranks.withGrantors(bypass));
    // A bypass clears every bit, unknown ones too, and then sets every flag.
    steps.push(["without", math.when(isBypassed, readable)], ["or", math.when(isBypassed, masks.all)]);
  }
  return math.toCell(math.combine(read(start, members.expand), ...steps), start);
}

/** The condition that the value after the overrides has one flag. The last layer that grants or takes it decides. */
function hasAfter({ math }: Storage, ranks: Ranks, { start, layers, bypass }: Overrides<string>, flag: bigint): string {
  // A NULL cell makes its test NULL, which CASE passes over.
  const when = (side: string | bigint | null, bits: bigint, answer: string): string[] => {
    if (typeof side === "string") return [`WHEN ${anyOf(math, side, bits)} THEN ${answer}`];
    return side !== null && side & flag ? [`WHEN 1 = 1 THEN ${answer}`] : [];
  };
  const [granting, taking] = [ranks.withGrantors(flag), ranks.expand(flag)];
  const branches = [
    ...(bypass === undefined ? [] : when(start, ranks.withGrantors(bypass), "TRUE")),
    ...layers
      .toReversed()
      .flatMap(({ allow, deny }) => [...when(deny, taking, "FALSE"), ...when(allow, granting, "TRUE")]),
    ...when(start, granting, "TRUE"),
  ];
  return `(CASE ${branches.join(" ")} ELSE FALSE END)`;
}

/**
 * `members`, for a cell that is the value after `overrides`. A condition on a few flags tests only those, layer by layer.
 * That spares the database from working out the whole value for every row.
 */
export function withOverrides(
  members: RankedMembers,
  storage: Storage,
  ranks: Ranks,
  overrides: Overrides<string>,
): RankedMembers {
  const oneBitFlags = [...storage.masks.flags.values()].filter((mask) => !hasSeveralBits(mask));
  // Gives nothing unless `bits` are whole flags of one bit each. Nor does it for more flags than the hierarchy relates,
  // since the whole value is then the cheaper way.
  const byFlag = (bits: bigint, operator: string): string | undefined => {
    const flags = oneBitFlags.filter((mask) => mask & bits);
    if (bits === 0n || unionOf(flags) !== bits || flags.length > Math.max(1, ranks.related.length)) return undefined;
    const tests = flags.map((flag) => hasAfter(storage, ranks, overrides, flag));
    return `(${chain(tests, operator)})`;
  };
  const { has, hasAny, hasNone } = members;
  const hasSome = (c: string, bits: bigint): string => byFlag(bits, "OR") ?? hasAny.constant(c, bits);
  return {
    ...members,
    has: { ...has, constant: (c, bits) => byFlag(ranks.minimal(bits), "AND") ?? has.constant(c, bits) },
    hasAny: { ...hasAny, constant: hasSome },
    hasNone: { ...hasNone, constant: (c, bits) => `(NOT ${hasSome(c, bits)})` },
  };
}
