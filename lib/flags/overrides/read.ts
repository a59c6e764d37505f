// Checks a list of overrides, for the functions in memory and for SQL. A slip here must never lose a deny.
import { checkOptions, isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import type { Core } from "../core.ts";
import type { AnyDefinition, Input, NameOf } from "../types.ts";

/**
 * One layer of permissions: the flags that it allows, and those that it denies. Either key may be left out or `null`.
 * `Side` is what else may stand for the flags, such as a column.
 */
export interface Override<D extends AnyDefinition, Side = never> {
  /** What it grants, whatever the overrides before it say. */
  readonly allow?: Input<D> | Side | null;
  /** What it takes away, even from its own `allow`. */
  readonly deny?: Input<D> | Side | null;
}

/** The options of `applyOverrides` and `explainOverrides`. */
export interface OverrideOptions<D extends AnyDefinition> {
  /** A flag such as `"admin"`. A starting value that has it gets every flag, whatever the overrides say. */
  readonly bypass?: NameOf<D> | undefined;
}

/** An override that has been checked. Its sides are its allow and its deny, and one that was left out is `null`. */
export interface Layer<Side> {
  readonly allow: Side | null;
  readonly deny: Side | null;
}

const KEYS = ["allow", "deny"];

/** Whether `value` is a plain object. An instance of a class is not: a misspelt getter would be missed by the check of keys. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if ((value as object | undefined)?.constructor === Object) return true;
  // It may have no prototype, or that of another realm, as under Jest.
  return isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
}

/** The override at `index` of its list. Its sides have yet to be checked as inputs. */
export function readOverride(override: unknown, index: number): Layer<unknown> {
  if (override === null) return { allow: null, deny: null };
  if (!isPlain(override)) {
    const given = isRecord(override) ? "an instance of a class" : show(override);
    fail("INVALID_INPUT", `Expected override ${index} to be a plain { allow, deny } or null, not ${given}`, override);
  }
  const { allow, deny } = override;
  let hasOwnAllow = false;
  for (const key of Object.keys(override)) {
    if (key === "allow") hasOwnAllow = true;
    else if (key !== "deny") fail("INVALID_INPUT", `Override ${index}: ${unknownWord("key", key, KEYS)}`, override);
    if ((key === "allow" ? allow : deny) === undefined) {
      fail("INVALID_INPUT", `The ${key} of override ${index} is undefined: for no flags, give null`, override);
    }
  }
  // An inherited allow grants nothing, since it could come from a polluted prototype.
  return { allow: hasOwnAllow ? allow : null, deny: deny ?? null };
}

export function checkOverrides(overrides: unknown): readonly unknown[] {
  return Array.isArray(overrides)
    ? overrides
    : fail("INVALID_INPUT", `Expected a list of overrides, not ${show(overrides)}`, overrides);
}

/** The mask of `name`, if it is exactly a flag's name. An alias will not do: every value has `none`. */
export function checkFlag<B>({ table, operands }: Core<B>, name: unknown): B {
  const mask = typeof name === "string" ? operands.checkName(name) : undefined;
  if (mask !== undefined && table.flags.some((flag) => flag.name === name)) return mask;
  fail("INVALID_INPUT", `Expected the name of one flag, not ${show(name)}`, name);
}

/** The mask of the flag that `options` name as `bypass`, if any. */
export function readBypass<B>(core: Core<B>, options: unknown): B | undefined {
  if (options === undefined) return undefined;
  checkOptions(options, ["bypass"]);
  const { bypass } = options as { bypass?: unknown };
  return bypass === undefined ? undefined : checkFlag(core, bypass);
}
