// The third stage of a definition: the names that are no flags get their bits.
import { isRecord } from "../../internal/arguments.ts";
import { checkName, definitionError } from "./checks.ts";
import { unionOf } from "./masks.ts";

/** The masks of `flags`, of an adopted enum's other `members`, of `all` and `none`, and of `aliases`. */
export function withAliases(
  flags: ReadonlyMap<string, bigint>,
  members: ReadonlyMap<string, bigint>,
  aliases: unknown,
): Map<string, bigint> {
  if (!isRecord(aliases)) throw definitionError(aliases, "aliases must be an object of lists");
  const builtIn = new Map([
    ["all", unionOf(flags.values())],
    ["none", 0n],
  ]);
  const own = [...members].filter(([name, mask]) => builtIn.get(name) !== mask);
  for (const [name] of own) checkName(name, flags);
  const masks = new Map([...flags, ...own, ...builtIn]);
  for (const alias of Object.keys(aliases)) checkName(alias, masks);

  // A stack and no recursion, so that a chain of aliases may be of any length. An alias stays on the stack until its
  // targets have their masks.
  const stack = Object.keys(aliases).reverse();
  const entered = new Set<string>();
  while (stack.length > 0) {
    const alias = stack.at(-1) as string;
    const targets = [aliases[alias]].flat() as string[];
    const waiting = targets.filter((target) => !masks.has(target));
    if (waiting.length === 0) {
      masks.set(alias, unionOf(targets.map((target) => masks.get(target) as bigint)));
      stack.pop();
    }
    entered.add(alias);
    for (const target of waiting.reverse()) {
      if (entered.has(target)) throw definitionError(target, "its aliases form a cycle");
      if (typeof target !== "string" || !Object.hasOwn(aliases, target)) {
        throw definitionError(target, "an alias lists it, but it is no flag or alias");
      }
      stack.push(target);
    }
  }
  return masks;
}
