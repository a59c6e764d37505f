/**
 * Zod 4 codecs for flags and modes, which nest in `z.object` and show in `z.toJSONSchema`.
 *
 * @module
 */

import * as z from "zod";
import {
  type AnyDefinition,
  allowedFlagsOf,
  chooseWireForm,
  coreOf,
  type Schema,
  type SchemaOptions,
  schemaOf,
  type Validated,
  type Wire,
  type WireChoice,
} from "../flags/index.ts";
import { checkCount } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { Mode, modeSchema } from "../mode/index.ts";

interface Encoder {
  /** What a value is, in words. */
  readonly description: string;
  /** Gives `undefined` for what it refuses. */
  readonly encode: (value: unknown) => unknown;
  /** Whether the JSON Schema of the output shows the encoded form too, as a response's documentation must. */
  readonly describesEncoded?: boolean;
}

/** A codec that reads by one of our schemas. */
function makeCodec<In, Out>(
  schema: Schema<In, Out>,
  { description, encode, describesEncoded }: Encoder,
): z.ZodCodec<z.ZodType<In, In>, z.ZodType<Out, Out>> {
  if (!("codec" in z)) fail("UNSUPPORTED", "modebits/zod needs Zod 4.1 or later, which has codecs: upgrade zod", "zod");
  const { validate, jsonSchema } = schema["~standard"];
  const target = { target: "draft-2020-12" };
  // Zod is given no checks of its own for the input, so that what passes, and each issue, is the schema's.
  const input = z.unknown().meta(jsonSchema.input(target)) as z.ZodType<In, In>;
  const output = z
    .unknown()
    .refine((value) => encode(value) !== undefined, `Expected ${description}`)
    .meta(describesEncoded ? jsonSchema.input(target) : { ...jsonSchema.output(target), description });
  return z.codec(input, output as z.ZodType<Out, Out>, {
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
 * Accepts what `schemaOf` does, and encodes a value back: to a list of names, or to the form that `as` asks for.
 * Encoding leaves out retired and unknown bits, which a row has while two releases run. It refuses a flag outside `only`.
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
export function zodFlags<D extends AnyDefinition, As extends WireChoice = undefined>(
  definition: D,
  options?: SchemaOptions<D, As>,
): z.ZodCodec<
  z.ZodType<Wire<D, NoInfer<As>>, Wire<D, NoInfer<As>>>,
  z.ZodType<Validated<D, NoInfer<As>>, Validated<D, NoInfer<As>>>
>;
export function zodFlags(definition: AnyDefinition, options: SchemaOptions<AnyDefinition> = {}): unknown {
  checkCount(arguments, 2);
  const schema = schemaOf(definition, options);
  if (options.as === "patch") {
    const encode = (patch: unknown): unknown => {
      const result = schema["~standard"].validate(patch);
      return result.issues ? undefined : result.value;
    };
    return makeCodec(schema, {
      description: "a patch of the flags that are allowed here",
      encode,
      describesEncoded: true,
    });
  }
  const { isBits } = coreOf(definition).table.math;
  const allowed = allowedFlagsOf(definition, options);
  const { write } = chooseWireForm(definition, allowed, options.as);
  const offered = definition.of(allowed.names);
  const legend = allowed.names.map((name) => `${name} = ${definition.of(name)}`);
  return makeCodec(schema, {
    description: `a sum of the flags ${legend.join(", ")}`,
    encode(value) {
      const known = isBits(value) || definition.isValid(value) ? definition.known(value) : undefined;
      return definition.isValid(known) && definition.isSubsetOf(known, offered) ? write(known) : undefined;
    },
    describesEncoded: options.as !== undefined,
  });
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
  checkCount(arguments, 0);
  return makeCodec(modeSchema, {
    description: "a file mode",
    encode: (value) => (Mode.isValid(value) ? Mode.format(value, "octal") : undefined),
  });
}
