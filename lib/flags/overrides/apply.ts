import { checkCount } from "../../internal/arguments.ts";
import { coreOf } from "../core.ts";
import type { ValueOf } from "../hierarchy.ts";
import type { AnyDefinition, FlagsOf, NameOf } from "../types.ts";
import { checkFlagName, type Layer, type Override, type OverrideOptions, readBypass, readOverrides } from "./read.ts";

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

/** A hierarchy's `remove` also expands the value, so no more is needed for one. */
function applyLayer({ add, remove, none }: AnyDefinition, value: Bits, { allow, deny }: Layer<Bits>): Bits {
  return remove(add(value, allow ?? none), deny ?? none);
}

/** Checks every argument, even those that a bypass makes needless, so that a slip shows for any user. */
function readArguments(definition: AnyDefinition, value: unknown, overrides: unknown, options: unknown) {
  const layers = readOverrides(overrides, coreOf(definition).operands.checkInput);
  const bypass = readBypass(definition, options);
  const start: Bits = definition.remove(value, definition.none);
  return { layers, start, isBypassed: bypass !== undefined && definition.has(start, bypass) };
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
  const { layers, start, isBypassed } = readArguments(definition, value, overrides, options);
  return isBypassed ? definition.all : layers.reduce((held, layer) => applyLayer(definition, held, layer), start);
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
  const { layers, start, isBypassed } = readArguments(definition, value, overrides, options);
  checkFlagName(definition, flag);
  if (isBypassed) return { allowed: true, by: "bypass" };

  const hasAfter = (held: Bits, some: readonly Layer<Bits>[]): boolean =>
    definition.has(
      some.reduce((sum, layer) => applyLayer(definition, sum, layer), held),
      flag,
    );
  // An override decides if the answer after it is the same for someone who had nothing and someone who had everything.
  const index = layers.findLastIndex(
    (layer) => hasAfter(definition.none, [layer]) === hasAfter(definition.all, [layer]),
  );
  return { allowed: hasAfter(start, layers), by: index < 0 ? "value" : index };
}
