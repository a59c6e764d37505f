// Reading a patch from JSON, such as `{ "editor": true, "writer": false }`.
import { isRecord } from "../../internal/arguments.ts";
import { show, showKind } from "../../internal/quote.ts";
import { coreOf } from "../core.ts";
import type { AnyDefinition, NameOf } from "../types.ts";
import type { AllowedFlags } from "./allowed.ts";
import { MOST_ISSUES, type SchemaIssue } from "./standard.ts";

/** Flags to turn on or off, for `set`. Unlike a `Patch`, it has no aliases. */
export type FlagPatch<D extends AnyDefinition> = { [Name in NameOf<D>]?: boolean };

export function validatePatch<D extends AnyDefinition>(
  definition: D,
  allowed: AllowedFlags,
  input: unknown,
): { value: FlagPatch<D> } | { issues: SchemaIssue[] } {
  if (!isRecord(input)) return { issues: [{ message: `Expected an object of booleans, not ${showKind(input)}` }] };
  const { renamed } = coreOf(definition).table;
  const patch = new Map<string, boolean>();

  /** Puts one key in the patch, or else gives what is wrong with it. */
  const take = (key: string, wanted: unknown): string | undefined => {
    if (typeof wanted !== "boolean") return `Expected true or false, not ${showKind(wanted)}`;
    if (renamed.get(key) === null) return undefined;
    const [name, another] = allowed.readText(key);
    if (name === undefined || another !== undefined) return `Expected the name of one flag, not ${show(key)}`;
    if (typeof name !== "string") return allowed.toError(name, key).message;
    if (patch.get(name) === !wanted) return `${show(name)} is both true and false`;
    patch.set(name, wanted);
    const issue = wanted ? undefined : allowed.issueWithTaking(name);
    return issue && allowed.toError(issue, key).message;
  };

  const issues: SchemaIssue[] = [];
  for (const [key, wanted] of Object.entries(input)) {
    const message = wanted === undefined ? undefined : take(key, wanted);
    if (message) issues.push({ message, path: [key] });
    if (issues.length === MOST_ISSUES) break;
  }
  return issues.length > 0 ? { issues } : { value: Object.fromEntries(patch) as FlagPatch<D> };
}
