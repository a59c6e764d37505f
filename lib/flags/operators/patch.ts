import { isRecord } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import type { Table } from "../table/table.ts";

/** The bits that a patch for `set` turns on, and those that it turns off. No bit is in both. */
export interface PatchBits<B> {
  readonly on: B;
  readonly off: B;
}

/** Makes the function that checks a patch. Aliases apply first, false winning, and then flags. */
export function makePatchReader<B>(table: Table<B>, checkName: (name: string) => B): (patch: unknown) => PatchBits<B> {
  const { none } = table;
  const { or, without } = table.math;
  const flagNames = new Set(table.flags.map(({ name }) => name));
  return (patch) => {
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
    return { on: or(without(aliasesOn, off), flagsOn), off: without(off, flagsOn) };
  };
}
