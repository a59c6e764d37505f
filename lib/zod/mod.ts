/**
 * Zod 4 codecs for flags and modes, which nest in `z.object` and show in `z.toJSONSchema`.
 *
 * @module
 */
import * as z from "zod";
import { type AnyDefinition, type FlagsOf, type OfferOptions, type Schema, schemaOf } from "../flags/index.ts";
import { Mode, modeSchema } from "../mode/index.ts";

/** A codec that reads by one of our schemas. `encode` gives `undefined` for what is no value that it could have read. */
function makeCodec<In, Out>(
  schema: Schema<In, Out>,
  description: string,
  encode: (value: unknown) => In | undefined,
): z.ZodCodec<z.ZodType<In, In>, z.ZodType<Out, Out>> {
  const { validate, jsonSchema } = schema["~standard"];
  const target = { target: "draft-2020-12" };
  // Zod is given no checks of its own for the input, so that what passes, and each issue, is the schema's.
  const input = z.unknown().meta(jsonSchema.input(target)) as z.ZodType<In, In>;
  const output = z
    .unknown()
    .refine((value) => encode(value) !== undefined, `Expected ${description}`)
    .meta({ ...jsonSchema.output(target), description }) as z.ZodType<Out, Out>;
  return z.codec(input, output, {
    decode(given, payload) {
      const result = validate(given);
      if (!result.issues) return result.value as never;
      for (const { message, path = [] } of result.issues)
        payload.issues.push({ code: "custom", message, path: [...path], input: given });
      return z.NEVER;
    },
    encode: (value) => encode(value) as never,
  });
}

/**
 * Accepts what `schemaOf` does, and encodes a value back to a list of names.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud } from "modebits";
 * import { zodFlags } from "modebits/zod";
 * import * as z from "zod";
 *
 * const Grant = z.object({ may: zodFlags(Crud, { only: ["read", "update"] }) });
 * assert.deepEqual(Grant.parse({ may: ["update"] }), { may: 4 });
 * assert.deepEqual(Grant.encode({ may: Crud.of("read") }), { may: ["read"] });
 * ```
 */
export function zodFlags<D extends AnyDefinition>(
  definition: D,
  options: OfferOptions<D> = {},
): z.ZodCodec<
  z.ZodType<readonly string[] | string | number | bigint, readonly string[] | string | number | bigint>,
  z.ZodType<FlagsOf<D>, FlagsOf<D>>
> {
  const schema = schemaOf(definition, options);
  const allowed = definition.of(options.only ?? "all");
  const legend = definition.toNames(allowed).map((name) => `${name} = ${definition.of(name)}`);
  return makeCodec(schema, `a sum of the flags ${legend.join(", ")}`, (value) =>
    definition.isValid(value) && definition.isSubsetOf(value, allowed) ? definition.toNames(value) : undefined,
  );
}

/**
 * Accepts what `modeSchema` does, and encodes a mode back to octal text.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { zodMode } from "modebits/zod";
 *
 * assert.equal(zodMode().encode(zodMode().parse("rw-r-----")), "0640");
 * ```
 */
export function zodMode(): z.ZodCodec<z.ZodType<string, string>, z.ZodType<Mode, Mode>> {
  return makeCodec(modeSchema, "a file mode", (value) =>
    Mode.isValid(value) ? Mode.format(value, "octal") : undefined,
  );
}
