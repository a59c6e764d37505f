import { isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import type { Table } from "../table/table.ts";

/** The `set` of a definition, for a value that has been checked. Aliases apply first, false winning, and then flags. */
export function makePatcher<B>(table: Table<B>, checkName: (name: string) => B): (value: B, patch: unknown) => B {
  const { none } = table;
  const { or, without } = table.math;
  const flagNames = new Set(table.flags.map(({ name }) => name));
  return (value, patch) => {
    if (!isRecord(patch)) fail("INVALID_INPUT", `Expected an object of booleans, not ${show(patch)}`, patch);
    let [aliasesOn, off, flagsOn] = [none, none, none];
    for (const [key, wanted] of Object.entries(patch)) {
      const mask = checkName(key);
      if (wanted === undefined) continue;
      if (typeof wanted !== "boolean") {
        fail("INVALID_INPUT", `Cannot set ${show(key)} to ${show(wanted)}: expected true or false`, wanted);
      }
      if (!wanted) off = or(off, mask);
      else if (flagNames.has(key)) flagsOn = or(flagsOn, mask);
      else aliasesOn = or(aliasesOn, mask);
    }
    return or(without(or(value, aliasesOn), off), flagsOn);
  };
}
