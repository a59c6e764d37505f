/** The stable codes of {@linkcode ModebitsError}. Messages may be reworded; these may not. */
export type ErrorCode =
  | "INVALID_DEFINITION"
  | "INVALID_INPUT"
  | "INVALID_OPTION"
  | "INVALID_BITS"
  | "INVALID_TEXT"
  | "UNKNOWN_FLAG"
  | "UNKNOWN_BITS"
  | "FLAG_NOT_ALLOWED"
  | "TOO_LARGE"
  | "INVALID_LAYOUT"
  | "LAYOUT_CHANGED"
  | "FLAG_LOST"
  | "PRECISION_LOST"
  | "PRESERVED_ROOT"
  | "INVALID_RULES"
  | "INVALID_MANIFEST"
  | "INVALID_ARCHIVE"
  | "NO_REPOSITORY"
  | "GIT_FAILED"
  | "STOPPED_BY_WARNING"
  | "UNSUPPORTED";

/**
 * What every function throws for bad input.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud } from "modebits";
 *
 * assert.throws(() => Crud.parse("read | updat"), {
 *   name: "ModebitsError",
 *   code: "UNKNOWN_FLAG",
 *   position: 7,
 * });
 * ```
 */
export class ModebitsError extends Error {
  override readonly name = "ModebitsError";
  /** The kind of fault. */
  declare readonly code: ErrorCode;
  /** What was refused, whole. */
  declare readonly input: unknown;
  /** For text, the index in `input` at which reading failed. */
  declare readonly position: number | undefined;

  constructor(code: ErrorCode, message: string, input: unknown, position?: number) {
    super(message);
    Object.assign(this, { code, input, position });
  }

  /** Makes `instanceof` hold for the errors of another copy of this class, such as that of the CommonJS form. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const hasOurName = value instanceof Error && value.name === "ModebitsError";
    // biome-ignore lint/complexity/noThisInStatic: `this` may be a user's subclass, which keeps the usual test.
    return super[Symbol.hasInstance](value) || (this === ModebitsError && hasOurName);
  }
}

/** Throws a {@linkcode ModebitsError}; usable where an expression is needed. */
export function fail(code: ErrorCode, message: string, input: unknown, position?: number): never {
  throw new ModebitsError(code, message, input, position);
}
