import { checkOptions } from "../../internal/arguments.ts";
import { fail, show } from "../../internal/quote.ts";
import { nameFinder, noun, unknownFlag } from "../text/names.ts";
import type { AnyDefinition, Input } from "../types.ts";

/** The options of `fromForm` and `schemaOf`. */
export interface OfferOptions<D extends AnyDefinition> {
  /** The flags that outside input may name. The default is all of them. */
  readonly only?: Input<D>;
}

/** The flags that outside input may name, and the checks that hold it to them. */
export interface Offer {
  readonly names: readonly string[];
  /** The flag that a word means, or no flag for a word such as `none`. */
  readonly read: (word: string) => string[];
  /** `name`, if it is on offer. */
  readonly check: (name: string) => string;
}

export function offerOf(definition: AnyDefinition, options: OfferOptions<AnyDefinition>): Offer {
  checkOptions(options, ["only"]);
  // An `only` that is there but undefined is a failed look-up, and must not offer everything.
  const names = definition.toNames("only" in options ? definition.of(options.only) : definition.all);
  const offered = new Set(names);
  const { flags, labels } = definition;
  const { name: owner } = definition["~modebits"];
  const findName = nameFinder(new Map(Object.entries(flags)));

  const check = (name: string): string =>
    offered.has(name)
      ? name
      : fail("FLAG_NOT_ALLOWED", `The ${noun(owner, "flag")} ${show(name)} is not allowed here`, name);
  const read = (word: string): string[] => {
    const name = findName(word);
    // Only what is on offer is suggested, so that an error does not reveal the other flags.
    if (name === undefined) throw unknownFlag(owner, names, word);
    if (Object.hasOwn(labels, name)) return [check(name)];
    if (definition.isEmpty(flags[name])) return [];
    fail("FLAG_NOT_ALLOWED", `The ${noun(owner, "alias")} ${show(word)} is not allowed here: name each flag`, word);
  };
  return { names, read, check };
}
