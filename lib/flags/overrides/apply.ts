import { checkCount } from "../../internal/arguments.ts";
import { type Core, coreOf } from "../core.ts";
import type { ValueOf } from "../hierarchy.ts";
import type { AnyDefinition, FlagsOf, NameOf } from "../types.ts";
import { checkFlag, checkOverrides, type Override, type OverrideOptions, readBypass, readOverride } from "./read.ts";

/** Whether a flag is held after some overrides, and what decided that. */
export interface OverrideExplanation {
  /** Whether the result has the flag. */
  readonly allowed: boolean;
  /**
   * The index of the last override that grants or takes the flag. It is `"value"` if none does, and `"bypass"` if the
   * starting value has that option's flag.
   */
  readonly by: number | "value" | "bypass";
}

type Bits = number | bigint;

/** `held` after one override. In a hierarchy, `held` must be expanded, and then the result is too. */
function applyOverride({ table, operands, ranking }: Core, held: Bits, override: unknown, index: number): Bits {
  const { allow, deny } = readOverride(override, index);
  let result = held;
  if (allow !== null) {
    const granted = operands.checkInput(allow);
    result = table.math.or(result, ranking ? ranking.expand(granted) : granted);
  }
  if (deny !== null) {
    const taken = operands.checkInput(deny);
    result = table.math.without(result, ranking ? ranking.withGrantors(taken) : taken);
  }
  return result;
}

function applyAll(core: Core, start: Bits, overrides: unknown): Bits {
  const list = checkOverrides(overrides);
  let held = start;
  // Not `reduce`, which would pass over a hole in the list.
  for (let index = 0; index < list.length; index++) held = applyOverride(core, held, list[index], index);
  return held;
}

function startOf({ operands, ranking }: Core, value: unknown): Bits {
  const stored = operands.checkValue(value);
  return ranking ? ranking.expand(stored) : stored;
}

function isBypassed(core: Core, start: Bits, options: unknown): boolean {
  const bypass = readBypass(core, options);
  return bypass !== undefined && core.table.math.contains(start, bypass);
}

/**
 * `value` after layers of allows and denies. A later override beats an earlier one, and within one, the deny wins. With
 * a hierarchy the result is expanded, and a deny also takes away whatever implies it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { applyOverrides, Crud } from "modebits";
 *
 * const may = applyOverrides(Crud, Crud.of("read"), [{ allow: ["create", "update"] }, null, { deny: "create" }]);
 * assert.equal(Crud.format(may), "read | update");
 * ```
 */
export function applyOverrides<D extends AnyDefinition>(
  definition: D,
  value: NoInfer<ValueOf<D>>,
  overrides: NoInfer<readonly (Override<D> | null)[]>,
  options?: NoInfer<OverrideOptions<D>>,
): FlagsOf<D> {
  checkCount(arguments, 4);
  const core = coreOf(definition);
  const start = startOf(core, value);
  // Even after a bypass the overrides are read, so that a slip in them shows for every user.
  const result = applyAll(core, start, overrides);
  return isBypassed(core, start, options) ? core.table.all : result;
}

/**
 * Says whether the result of {@linkcode applyOverrides} has `flag`, and why.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud, explainOverrides } from "modebits";
 *
 * const why = explainOverrides(Crud, Crud.all, [{ deny: "read" }, { allow: "update" }], "read");
 * assert.deepEqual(why, { allowed: false, by: 0 });
 * ```
 */
export function explainOverrides<D extends AnyDefinition>(
  definition: D,
  value: NoInfer<ValueOf<D>>,
  overrides: NoInfer<readonly (Override<D> | null)[]>,
  flag: NoInfer<NameOf<D>>,
  options?: NoInfer<OverrideOptions<D>>,
): OverrideExplanation {
  checkCount(arguments, 5);
  const core = coreOf(definition);
  const { none, all, math } = core.table;
  const [start, mask] = [startOf(core, value), checkFlag(core, flag)];
  const allowed = math.contains(applyAll(core, start, overrides), mask);
  if (isBypassed(core, start, options)) return { allowed: true, by: "bypass" };

  // An override decides if, after it, someone who had nothing and someone who had everything get the same answer.
  const by = overrides.findLastIndex((override, index) => {
    const hasAfter = (held: Bits): boolean => math.contains(applyOverride(core, held, override, index), mask);
    return hasAfter(none) === hasAfter(all);
  });
  return { allowed, by: by < 0 ? "value" : by };
}
