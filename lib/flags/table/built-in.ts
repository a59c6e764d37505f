// The tables of the library's own definitions. Those are made when the library is imported, so they skip the checks of
// `toTable`, which would take most of the import's time. A test holds each to what `toTable` makes of the same flags.
import { numbers } from "./arithmetic.ts";
import type { Flag, Table } from "./table.ts";

/** A flag, with nothing left to work out. */
export type BuiltInFlag = readonly [name: string, mask: number, label: string, glyph?: string];

export function builtInTable(name: string, written: readonly BuiltInFlag[]): Table<number> {
  const flags: Flag<number>[] = [];
  for (const [name, mask, label, glyph] of written) {
    flags.push({ name, mask, label, on: glyph ?? "1", off: glyph ? "-" : "0" });
  }
  const hasGlyphs = flags[0]?.off === "-";
  const masks = new Map<string, number>();
  let all = 0;
  // Users can see this order in `flags`, where `Rights` and `Special` have their lowest bit first.
  for (const { name, mask } of hasGlyphs ? [...flags].reverse() : flags) {
    masks.set(name, mask);
    all |= mask;
  }
  return {
    name,
    math: numbers,
    flags,
    members: [],
    masks: masks.set("all", all).set("none", 0),
    renamed: new Map(),
    all,
    none: 0,
    retired: 0,
    hasGlyphs,
    adoptsNumbers: false,
  };
}
