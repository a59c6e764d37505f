// Checks a list of overrides, for the functions in memory and for SQL. A slip here must never lose a deny.
import { checkOptions, isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import { coreOf } from "../core.ts";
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

/** An override that has been checked. A side that is not there is `null`. */
export interface Layer<Side> {
  readonly allow: Side | null;
  readonly deny: Side | null;
}

type ReadSide<Side> = (input: unknown, key: "allow" | "deny") => Side;

const KEYS = ["allow", "deny"];

/** An instance of a class could keep its deny where its keys do not show it. A plain object may be from another realm. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function readOverride<Side>(override: unknown, index: number, read: ReadSide<Side>): Layer<Side> {
  if (override === null) return { allow: null, deny: null };
  if (!isPlain(override)) {
    const given = isRecord(override) ? "an instance of a class" : show(override);
    fail("INVALID_INPUT", `Expected override ${index} to be a plain { allow, deny } or null, not ${given}`, override);
  }
  for (const key of Object.keys(override)) {
    if (!KEYS.includes(key)) fail("INVALID_INPUT", `Override ${index}: ${unknownWord("key", key, KEYS)}`, override);
  }
  const readSide = (key: "allow" | "deny"): Side | null => {
    const input = Object.hasOwn(override, key) ? override[key] : null;
    if (input === undefined) {
      fail("INVALID_INPUT", `The ${key} of override ${index} is undefined: for no flags, give null`, override);
    }
    return input === null ? null : read(input, key);
  };
  return { allow: readSide("allow"), deny: readSide("deny") };
}

/** Checks each override, and passes each of its sides through `read`. */
export function readOverrides<Side>(overrides: unknown, read: ReadSide<Side>): Layer<Side>[] {
  if (!Array.isArray(overrides))
    fail("INVALID_INPUT", `Expected a list of overrides, not ${show(overrides)}`, overrides);
  // Spread, so that a hole in the list is seen as undefined.
  return [...overrides].map((override, index) => readOverride(override, index, read));
}

/** `name`, if it is exactly a flag's. An alias will not do: every value has `none`. */
export function checkFlagName(definition: AnyDefinition, name: unknown): string {
  if (definition.isName(name)) return name as string;
  if (typeof name === "string") coreOf(definition).operands.checkName(name);
  fail("INVALID_INPUT", `Expected the name of one flag, not ${show(name)}`, name);
}

/** The flag that `options` name as `bypass`, if any. */
export function readBypass(definition: AnyDefinition, options: unknown = {}): string | undefined {
  checkOptions(options, ["bypass"]);
  const { bypass } = options as { bypass?: unknown };
  return bypass === undefined ? undefined : checkFlagName(definition, bypass);
}
