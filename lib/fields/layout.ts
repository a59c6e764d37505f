// A checked definition of fields, and which integers are its values.
import {
  type Arithmetic,
  coreOf,
  definitionError,
  type FlagIssue,
  type Policy,
  type Reading,
  unionOf,
} from "../flags/index.ts";
import { isRecord } from "../internal/arguments.ts";
import { show } from "../internal/quote.ts";
import { type Bits, type Field, toField } from "./kinds.ts";

export interface FieldLayout {
  readonly name: string;
  readonly math: Arithmetic<Bits>;
  readonly fields: readonly Field[];
  readonly all: bigint;
}

/**
 * An adopted enum may have a member, such as `O_SYNC`, with a bit that no flag has. This widens the field to hold that
 * bit, if no other field has it.
 */
function withMembers(field: Field, taken: bigint, width: number): Field {
  if (!field.flags) return field;
  const masks = coreOf(field.flags).table.members.map(({ mask }) => BigInt(mask) << field.shift);
  const fitting = masks.filter((mask) => !(mask & taken & ~field.mask) && !(mask >> BigInt(width)));
  return { ...field, mask: unionOf([field.mask, ...fitting]) };
}

export function toLayout(spec: unknown, name: string, math: Arithmetic<Bits>): FieldLayout {
  if (!isRecord(spec)) throw definitionError(spec, "expected an object of fields");
  const declared: Field[] = [];
  let all = 0n;
  for (const [key, written] of Object.entries(spec)) {
    const field = toField(key, written, math);
    const rival = field.mask & all ? declared.find(({ mask }) => mask & field.mask) : undefined;
    if (rival) throw definitionError(key, `it overlaps ${show(rival.name)}`);
    declared.push(field);
    all |= field.mask;
  }
  const fields = declared.map((field) => {
    const widened = withMembers(field, all, math.width);
    all |= widened.mask;
    return widened;
  });
  return { name, math, fields, all };
}

export function bitsOf({ mask, shift }: Field, value: bigint): bigint {
  return (value & mask) >> shift;
}

/** Checks an integer from outside. A field of flags is checked by its own definition. */
export function admit({ fields, all, math }: FieldLayout, bits: bigint, policy: Policy): Reading<bigint> {
  let [known, retired] = [bits & all, 0n];
  for (const field of fields) {
    if (!field.flags) continue;
    const core = coreOf(field.flags);
    const own = core.bits.admit(bitsOf(field, bits), policy);
    if (Array.isArray(own))
      return own.map((issue): FlagIssue => ("bits" in issue ? { ...issue, bits: issue.bits << field.shift } : issue));
    known = (known & ~field.mask) | (BigInt(own) << field.shift);
    retired |= BigInt(core.table.retired) << field.shift;
  }
  const unknown = bits & ~(all | retired);
  if (policy === "reject" && unknown) return [{ kind: "unknown-bits", bits: unknown }];
  if (policy !== "keep") return known;
  return bits >> BigInt(math.width) ? [{ kind: "too-wide" }] : bits;
}
