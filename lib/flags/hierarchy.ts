import { checkOneInput, isRecord } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { noun, show } from "../internal/quote.ts";
import { type Core, coreOf } from "./core.ts";
import { withInput } from "./operators/operators.ts";
import { definitionError } from "./table/checks.ts";
import type { Flag } from "./table/table.ts";
import type { AnyDefinition, FlagsOf, Input, NameOf } from "./types.ts";

/** A definition's value, or an adopted enum's member. */
type ValueOf<D extends AnyDefinition> = Parameters<D["has"]>[0];

/** For each flag that implies others, their names. */
export type Implications<D extends AnyDefinition> = {
  readonly [Name in NameOf<D>]?: readonly Extract<keyof D["flags"], string>[];
};

/** Operators that count what a flag implies as held. They take and give the definition's own values. */
export interface Hierarchy<D extends AnyDefinition> {
  /** Whether `value` holds or implies all of `input`. */
  readonly has: (value: ValueOf<D>, input: Input<D>) => boolean;
  /** Whether `value` holds or implies any of `input`. */
  readonly hasAny: (value: ValueOf<D>, input: Input<D>) => boolean;
  /** The opposite of `hasAny`. */
  readonly hasNone: (value: ValueOf<D>, input: Input<D>) => boolean;
  /** The flags of `input` that `value` neither holds nor implies. */
  readonly missing: (value: ValueOf<D>, input: Input<D>) => FlagsOf<D>;
  /** `value` with all that it implies. Extensive, monotone and idempotent. */
  readonly expand: (value: ValueOf<D>) => FlagsOf<D>;
  /** `value` without what it implies anyway. It expands to what `value` does. */
  readonly minimal: (value: ValueOf<D>) => FlagsOf<D>;
  /** One flag, and every flag that implies it. `hasAny` of that, as in SQL, is this hierarchy's `has`. */
  readonly grantedBy: (flag: NameOf<D> | ValueOf<D>) => FlagsOf<D>;
  /** `expand(value)` without `input`, and without whatever implies any of it. */
  readonly revoke: (value: ValueOf<D>, input: Input<D>) => FlagsOf<D>;
  /** For the library's own use. */
  readonly "~definition": D;
}

type Bits = number | bigint;

/** The flag that has exactly `mask`. */
function flagWith({ table }: Core, mask: Bits, written: unknown): Flag<Bits> {
  return (
    table.flags.find((flag) => flag.mask === mask) ??
    fail("INVALID_INPUT", `Expected one ${noun(table.name, "flag")}, not ${show(written)}`, written)
  );
}

/** The flags that each flag implies directly. */
function directImplications(core: Core, implications: unknown): Map<Flag<Bits>, Set<Flag<Bits>>> {
  if (!isRecord(implications)) throw definitionError(implications, "a hierarchy is an object of lists of names");
  const { flags, math } = core.table;
  const { checkName } = core.operands;
  const direct = new Map(flags.map((flag) => [flag, new Set<Flag<Bits>>()]));
  for (const [name, targets] of Object.entries(implications)) {
    const flag = flagWith(core, checkName(name), name);
    if (!Array.isArray(targets) || Array.from(targets).some((target) => typeof target !== "string")) {
      throw definitionError(name, "what it implies must be a list of names");
    }
    for (const target of targets) {
      const mask = checkName(target);
      // A group such as `all` may well include the flag itself, which is no cycle.
      const isGroup = mask !== flag.mask || target === "all";
      const implied = flags.filter((other) => math.contains(mask, other.mask) && !(isGroup && other === flag));
      for (const other of implied) direct.get(flag)?.add(other);
    }
  }
  return direct;
}

/** All that each flag implies, at any remove. A flag is finished once the flags that it implies are. */
function closeImplications({ table }: Core, direct: Map<Flag<Bits>, Set<Flag<Bits>>>): Map<Flag<Bits>, Bits> {
  const { or } = table.math;
  const closed = new Map<Flag<Bits>, Bits>();
  // In the order of entry, so that it is also the path to the flag in hand.
  const path = new Set<Flag<Bits>>();
  const stack = [...table.flags];
  for (let flag = stack.at(-1); flag; flag = stack.at(-1)) {
    const targets = [...(direct.get(flag) ?? [])];
    const next = targets.find((target) => !closed.has(target));
    path.add(flag);
    if (next && path.has(next)) {
      const cycle = [...[...path].slice([...path].indexOf(next)), next].map(({ name }) => name);
      throw definitionError(next.name, `it implies itself, in the cycle ${show(cycle.join(" → "))}`);
    }
    if (next) stack.push(next);
    else {
      closed.set(
        flag,
        targets.reduce((sum, target) => or(or(sum, target.mask), closed.get(target) as Bits), table.none),
      );
      path.delete(flag);
      stack.pop();
    }
  }
  return closed;
}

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
  const rules = [...closeImplications(core, directImplications(core, implications))]
    .map(([{ mask }, implied]) => ({ mask, implied }))
    .filter(({ implied }) => implied !== none);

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
      return withGrantors(flagWith(core, operands.checkInput(flag), flag).mask);
    },
    revoke: withInput(operands, (value, mask) => without(expand(value), withGrantors(mask))),
    "~definition": definition,
  });
}
