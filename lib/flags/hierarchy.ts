import { checkCount, strict } from "../internal/arguments.ts";
import { coreOf, toHiddenMember } from "./core.ts";
import { flagWith, toRanks } from "./implications.ts";
import { onValue, withInput, withPatch } from "./operators/everyday.ts";
import { makeRanking } from "./ranking.ts";
import type { AnyDefinition, FlagsOf, Input, NameOf } from "./types.ts";

/** A definition's value, or an adopted enum's member. */
export type ValueOf<D extends AnyDefinition> = Parameters<D["hasNone"]>[0];

/** For each flag that implies others, their names. */
export type Implications<D extends AnyDefinition> = {
  readonly [Name in NameOf<D>]?: readonly Extract<keyof D["flags"], string>[];
};

/**
 * A definition in which some flags imply others. Its `has`, `hasAny`, `hasNone` and `missing` count an implied flag as
 * held. Its `remove`, `toggle` and `set` take a flag away as `revoke` does. The other operators see the stored bits.
 */
export type Hierarchy<D extends AnyDefinition> = D & HierarchyMembers<D>;

/** What only a hierarchy has. */
export interface HierarchyMembers<D extends AnyDefinition> {
  /** `value`, with every flag that it implies added. Expanding it again changes nothing. */
  readonly expand: (value: ValueOf<D>) => FlagsOf<D>;
  /**
   * `value` without the flags that its other flags imply anyway. Expanding the result gives the same as expanding
   * `value`.
   */
  readonly minimal: (value: ValueOf<D>) => FlagsOf<D>;
  /** One flag, and every flag that implies it. */
  readonly grantedBy: (flag: NameOf<D> | ValueOf<D>) => FlagsOf<D>;
  /** `expand(value)` without `input`, and without whatever implies any of it. The hierarchy's `remove` is the same. */
  readonly revoke: (value: ValueOf<D>, input: Input<D>) => FlagsOf<D>;
}

type Bits = number | bigint;

/**
 * Gives a definition in which some flags imply others: an admin is also an editor. Use it in the place of `definition`
 * everywhere, in columns and forms too. Stored integers do not change. A cycle or an unknown name is refused.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags, defineHierarchy } from "modebits";
 *
 * const Role = defineHierarchy(defineFlags(["writer", "editor", "admin"]), { admin: ["editor"], editor: ["writer"] });
 * assert.equal(Role.has(Role.of("admin"), "writer"), true);
 * assert.equal(Role.format(Role.remove(Role.of("admin"), "editor")), "writer");
 * ```
 */
export function defineHierarchy<D extends AnyDefinition>(
  definition: D,
  implications: NoInfer<Implications<D>>,
): Hierarchy<D> {
  checkCount(arguments, 2);
  const core = coreOf(definition);
  const { operands, table } = core;
  const { and, or, without, contains, meets } = table.math;
  const ranks = toRanks(core, implications);
  const ranking = makeRanking(table.math, ranks);
  const { expand, minimal, withGrantors } = ranking;

  const revoke = (value: Bits, mask: Bits): Bits => without(expand(value), withGrantors(mask));
  // Taking away comes last, so it wins. A change that takes nothing away stores only what it is given.
  const change = (value: Bits, on: Bits, off: Bits): Bits =>
    off === table.none ? or(value, on) : revoke(or(value, on), off);
  const remove = withInput(operands, revoke);

  return Object.freeze<Hierarchy<D>>({
    ...definition,
    "~modebits": toHiddenMember({ ...core, table: { ...table, ranks }, ranking }),
    has: withInput(operands, (value, mask) => contains(expand(value), mask), false),
    hasAny: withInput(operands, (value, mask) => meets(expand(value), mask), false),
    hasNone: withInput(operands, (value, mask) => !meets(expand(value), mask)),
    missing: withInput(operands, (value, mask) => without(mask, expand(value))),
    remove,
    revoke: remove,
    toggle: withInput(operands, (value, mask) => change(value, mask, and(expand(value), mask))),
    set: withPatch(operands, (value, { on, off }) => change(value, on, off)),
    expand: onValue(operands, expand),
    minimal: onValue(operands, minimal),
    grantedBy: strict((flag: unknown) => {
      // For several flags, `hasAny` of the result would pass a user who has only one of them.
      const { mask, grantors } = flagWith(core, ranks, operands.checkInput(flag), flag);
      return or(mask, grantors);
    }),
  });
}
