// What a schema of flags accepts, as JSON Schema: the plain spellings, which a generated client should send.
import type { AnyDefinition } from "../types.ts";
import type { JsonSchema } from "./standard.ts";

/** Past this many flags, the list of their unions is too long to read. */
const MOST_LISTED_FLAGS = 8;

/** The unions of the flags `names`. JSON Schema has no bit test, so for many flags with gaps it gives only the range. */
export function describeInteger(definition: AnyDefinition, names: readonly string[]): JsonSchema {
  const masks = names.map((name) => Number(definition.of(name)));
  const sum = Number(definition.of(names));
  const fillsRange = sum === 2 ** masks.length - 1;
  if (fillsRange || masks.length > MOST_LISTED_FLAGS || !Number.isSafeInteger(sum)) {
    return { type: "integer", minimum: 0, ...(Number.isSafeInteger(sum) && { maximum: sum }) };
  }
  const unions = [0];
  for (const mask of masks) unions.push(...unions.map((union) => union + mask));
  return { type: "integer", enum: unions.sort((a, b) => a - b) };
}

export function describeNames(names: readonly string[]): JsonSchema {
  return { type: "array", ...(names.length > 0 ? { items: { type: "string", enum: [...names] } } : { maxItems: 0 }) };
}

export function describePatch(names: readonly string[]): JsonSchema {
  const properties = Object.fromEntries(names.map((name) => [name, { type: "boolean" }]));
  return { type: "object", properties, additionalProperties: false };
}

export function describeAnyForm(definition: AnyDefinition, names: readonly string[]): JsonSchema {
  const anyName = names.map((name) => name.replace(/[$()*+./?[\\\]^{}]/g, "\\$&")).join("|");
  const separator = "[\\s|,;]";
  const words = names.length > 0 ? `(?:(?:${anyName})(?:${separator}+|$))*` : "";
  return {
    anyOf: [
      describeNames(names),
      { type: "string", pattern: `^${separator}*${words}$` },
      describeInteger(definition, names),
    ],
  };
}
