// The shape that Standard Schema and Standard JSON Schema ask for.
import { checkChoice } from "../../internal/arguments.ts";

/** One fault that a schema found. */
export interface SchemaIssue {
  /** What was wrong. */
  readonly message: string;
  /** For an item of a list, its index; in a patch, the key. */
  readonly path?: readonly (number | string)[];
}

/** The most issues to report. A client learns nothing from more, and each costs time and memory. */
export const MOST_ISSUES = 100;

/** A Standard Schema, version 1, which tRPC, Hono, TanStack Form and others take as it is. */
export interface Schema<In, Out> {
  /** The standard's one property. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: "modebits";
    readonly validate: (
      input: unknown,
    ) => { readonly value: Out; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };
    /** Standard JSON Schema. The target is `"draft-2020-12"`, `"draft-07"` or `"openapi-3.0"`. */
    readonly jsonSchema: {
      readonly input: (options: { readonly target: string }) => Record<string, unknown>;
      readonly output: (options: { readonly target: string }) => Record<string, unknown>;
    };
    readonly types?: { readonly input: In; readonly output: Out };
  };
}

export type JsonSchema = Record<string, unknown>;

export function toSchema<In, Out>(
  validate: Schema<In, Out>["~standard"]["validate"],
  input: () => JsonSchema,
  output: () => JsonSchema,
): Schema<In, Out> {
  // The descriptions use only what the three targets share.
  const forTarget =
    (describe: () => JsonSchema) =>
    (options: { readonly target: string }): JsonSchema => {
      checkChoice("JSON Schema target", options?.target, ["draft-2020-12", "draft-07", "openapi-3.0"]);
      return describe();
    };
  const jsonSchema = { input: forTarget(input), output: forTarget(output) };
  return { "~standard": { version: 1, vendor: "modebits", validate, jsonSchema } };
}
