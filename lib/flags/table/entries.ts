// The first stage of a definition: the three forms of spec become one.
import { checkOptions, isRecord } from "../../internal/arguments.ts";
import { checkWhole, definitionError, widthError } from "./checks.ts";
import type { FlagSpec, Spec } from "./spec.ts";

/** A flag's name, or `null` for a retired place in a list, with what was written for it. */
export type NamedSpec = readonly [name: string | null, flag: FlagSpec];

export function readSpec(spec: Spec, highFirst: boolean, width: number): NamedSpec[] {
  if (typeof spec === "number") {
    if (checkWhole(spec, spec) > width) throw widthError(spec, width);
    return Array.from({ length: spec }, (_, bit): NamedSpec => [`bit${bit}`, { bit }]).reverse();
  }
  if (Array.isArray(spec)) {
    if (spec.length > width) throw widthError(spec[width], width);
    return Array.from(spec, (name, index) => [name, { bit: highFirst ? spec.length - 1 - index : index }]);
  }
  if (!isRecord(spec)) throw definitionError(spec, "expected a list of names, an object or a number");
  return Object.entries(spec).map(([name, flag]) => {
    // `{ read: undefined }` is most likely a look-up that found nothing. It must be refused, and not given the next
    // free bit.
    if (!isRecord(flag)) return [name, { mask: (flag ?? null) as number }];
    checkOptions(flag, ["bit", "mask", "label", "glyph"], "INVALID_DEFINITION");
    return [name, flag];
  });
}
