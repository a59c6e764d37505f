import { checkOneInput } from "../internal/arguments.ts";
import { coreOf } from "./core.ts";
import { flagWith, toRanks } from "./implications.ts";
import { withInput } from "./operators/everyday.ts";
import type { AnyDefinition, FlagsOf, Input, NameOf } from "./types.ts";

/** A definition's value, or an adopted enum's member. */
type ValueOf<D extends AnyDefinition> = Parameters<D["hasNone"]>[0];

/** For each flag that implies others, their names. */
export type Implications<D extends AnyDefinition> = {
  readonly [Name in NameOf<D>]?: readonly Extract<keyof D["flags"], string>[];
};

/** Operators that count what a flag implies as held. They take and give the definition's own values. */
export interface Hierarchy<D extends AnyDefinition> {
  /** Whether `value` holds or implies all of `input`. */
  readonly has: (value: ValueOf<D> | null | undefined, input: Input<D>) => boolean;
  /** Whether `value` holds or implies any of `input`. */
  readonly hasAny: (value: ValueOf<D> | null | undefined, input: Input<D>) => boolean;
  /** The opposite of `hasAny`. */
  readonly hasNone: (value: ValueOf<D>, input: Input<D>) => boolean;
  /** The flags of `input` that `value` neither holds nor implies. */
  readonly missing: (value: ValueOf<D>, input: Input<D>) => FlagsOf<D>;
  /** `value`, with every flag that it implies added. Expanding it again changes nothing. */
  readonly expand: (value: ValueOf<D>) => FlagsOf<D>;
  /**
   * `value` without the flags that its other flags imply anyway. Expanding the result gives the same as expanding
   * `value`.
   */
  readonly minimal: (value: ValueOf<D>) => FlagsOf<D>;
  /**
   * One flag, and every flag that implies it. To ask this hierarchy's `has` in SQL, pass the result to a column's
   * `hasAny`.
   */
  readonly grantedBy: (flag: NameOf<D> | ValueOf<D>) => FlagsOf<D>;
  /** `expand(value)` without `input`, and without whatever implies any of it. */
  readonly revoke: (value: ValueOf<D>, input: Input<D>) => FlagsOf<D>;
  /** For the library's own use. */
  readonly "~definition": D;
  /** For the library's own use. */
  readonly "~ranks": () => readonly { readonly [Key in "mask" | "implied" | "grantors"]: number | bigint }[];
}

type Bits = number | bigint;

/**
 * Says that some flags imply others: an admin is also an editor. Stored integers do not change. A cycle or an unknown
 * name is refused.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags, defineHierarchy } from "modebits";
 *
 * const Role = defineFlags(["writer", "editor", "admin"]);
 * const Access = defineHierarchy(Role, { admin: ["editor"], editor: ["writer"] });
 * assert.equal(Access.has(Role.of("admin"), "writer"), true);
 * assert.equal(Role.format(Access.revoke(Role.of("admin"), "editor")), "writer");
 * ```
 */
export function defineHierarchy<D extends AnyDefinition>(
  definition: D,
  implications: NoInfer<Implications<D>>,
): Hierarchy<D> {
  const core = coreOf(definition);
  const { operands, table } = core;
  const { none } = table;
  const { or, without, contains, meets } = table.math;
  const ranks = toRanks(core, implications);
  const rules = ranks.filter(({ implied }) => implied !== none);

  const impliedBy = (value: Bits): Bits =>
    rules.reduce((sum, { mask, implied }) => (contains(value, mask) ? or(sum, implied) : sum), none);
  const expand = (value: Bits): Bits => or(value, impliedBy(value));
  const withGrantors = (wanted: Bits): Bits =>
    rules.reduce((sum, { mask, implied }) => (meets(implied, wanted) ? or(sum, mask) : sum), wanted);

  return Object.freeze<Hierarchy<D>>({
    has: withInput(operands, (value, mask) => contains(expand(value), mask), false),
    hasAny: withInput(operands, (value, mask) => meets(expand(value), mask), false),
    hasNone: withInput(operands, (value, mask) => !meets(expand(value), mask)),
    missing: withInput(operands, (value, mask) => without(mask, expand(value))),
    expand: (value) => expand(operands.checkValue(value)),
    minimal(value) {
      const checked = operands.checkValue(value);
      return without(checked, impliedBy(checked));
    },
    grantedBy(flag, ...rest: unknown[]) {
      checkOneInput(flag, ...rest);
      // For several flags, `hasAny` of the result would pass a user who has only one of them.
      const { mask, grantors } = flagWith(core, ranks, operands.checkInput(flag), flag);
      return or(mask, grantors);
    },
    revoke: withInput(operands, (value, mask) => without(expand(value), withGrantors(mask))),
    "~definition": definition,
    "~ranks": () => ranks,
  });
}
