import { checkCount } from "../../internal/arguments.ts";
import { fail } from "../../internal/error.ts";
import { hex, show } from "../../internal/quote.ts";
import type { AnyDefinition } from "../types.ts";
import { type Layout, masksOf, namesImpliedBy } from "./layout.ts";

/** One difference between two layouts. */
export interface LayoutChange {
  /**
   * The kind of change. `added` (on bits never used) and `retired` are safe. The others are not: `removed` without
   * retiring its bits, `moved` to other bits, or a new flag on bits that are `reused` from another flag or from a
   * retired one. With `implication-added` or `implication-removed`, stored values that hold the flag grant more or less.
   */
  readonly kind: "added" | "retired" | "removed" | "moved" | "reused" | "implication-added" | "implication-removed";
  /** The flag; or a mask such as `0x8`, for retired bits that neither layout names. */
  readonly name: string;
}

/**
 * What changed between two definitions or saved layouts. Labels, glyphs and aliases do not count, and nor does a
 * new name that `after` declares in `renamed`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compareLayouts, defineFlags } from "modebits";
 *
 * assert.deepEqual(compareLayouts(defineFlags(["writer", "editor"]), defineFlags([null, "editor", "admin"])), [
 *   { kind: "retired", name: "writer" },
 *   { kind: "added", name: "admin" },
 * ]);
 * ```
 */
export function compareLayouts(before: AnyDefinition | Layout, after: AnyDefinition | Layout): LayoutChange[] {
  checkCount(arguments, 2);
  const [old, now] = [masksOf(before), masksOf(after)];
  const changes: LayoutChange[] = [];
  const newName = (name: string): string => now.renamed.get(name) ?? name;
  for (const [name, mask] of old.flags) {
    const current = now.flags.get(newName(name));
    if (current === undefined) changes.push({ kind: mask & ~now.retired ? "removed" : "retired", name });
    else if (current !== mask) changes.push({ kind: "moved", name });
  }
  const continued = new Set([...old.flags.keys()].map(newName));
  for (const [name, mask] of now.flags) {
    if (!continued.has(name)) changes.push({ kind: mask & (old.all | old.retired) ? "reused" : "added", name });
  }
  for (const name of old.flags.keys()) {
    if (!now.flags.has(newName(name))) continue;
    const implied = new Set(namesImpliedBy(now, newName(name)));
    // An implied flag that is gone has a change of its own.
    const wasImplied = new Set(
      namesImpliedBy(old, name)
        .map(newName)
        .filter((other) => now.flags.has(other)),
    );
    if ([...implied].some((other) => !wasImplied.has(other))) changes.push({ kind: "implication-added", name });
    if ([...wasImplied].some((other) => !implied.has(other))) changes.push({ kind: "implication-removed", name });
  }
  // Rows may still have a bit that is no longer retired, and the next flag to be appended would inherit them.
  const forgotten = old.retired & ~(now.retired | now.all);
  if (forgotten) changes.push({ kind: "removed", name: hex(forgotten) });
  const reserved = now.retired & ~(old.retired | old.all);
  if (reserved) changes.push({ kind: "retired", name: hex(reserved) });
  return changes;
}

const ADVICE: readonly (readonly [advice: string, kinds: readonly LayoutChange["kind"][]])[] = [
  ["Stored values need a remap before the layout is saved again", ["removed", "moved", "reused"]],
  [
    "Stored values now grant more or less; if you mean that, save the layout again",
    ["implication-added", "implication-removed"],
  ],
  ["Safe; save the layout again", ["added", "retired"]],
];

/**
 * Throws if a definition differs from its saved layout, saying which changes are safe and which need a `remap`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { assertLayout, defineFlags, layoutOf } from "modebits";
 *
 * const saved = layoutOf(defineFlags(["writer", "editor"]));
 * assert.throws(() => assertLayout(saved, defineFlags(["editor", "writer"])), { code: "LAYOUT_CHANGED" });
 * ```
 */
export function assertLayout(saved: AnyDefinition | Layout, current: AnyDefinition | Layout): void {
  checkCount(arguments, 2);
  const changes = compareLayouts(saved, current);
  if (changes.length === 0) return;
  const sections = ADVICE.map(([advice, kinds]) => {
    const chosen = changes.filter(({ kind }) => kinds.includes(kind)).map(({ kind, name }) => `${show(name)} ${kind}`);
    return chosen.length > 0 ? `\n${advice}: ${chosen.join(", ")}` : "";
  });
  fail("LAYOUT_CHANGED", `The flags differ from their saved layout.${sections.join("")}`, changes);
}
