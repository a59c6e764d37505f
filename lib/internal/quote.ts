// Throwing a ModebitsError, and wording its message.
import { type ErrorCode, ModebitsError } from "./error.ts";

/** Throws; usable where an expression is needed. */
export function raise(error: ModebitsError): never {
  throw error;
}

/** Throws a {@linkcode ModebitsError}; usable where an expression is needed. */
export function fail(code: ErrorCode, message: string, input: unknown, position?: number): never {
  throw new ModebitsError(code, message, input, position);
}

/** The result of `action`, or `undefined` if it refuses its input. A bad option is the caller's bug, and still throws. */
export function attempt<T>(action: () => T, report?: (error: ModebitsError) => void): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ModebitsError) || error.code === "INVALID_OPTION") throw error;
    report?.(error);
    return undefined;
  }
}

/** Any value, made fit for a message: short, and with nothing that could drive a terminal. */
export function show(value: unknown): string {
  const whole = Object(value) === value ? Object.prototype.toString.call(value) : String(value);
  const part = whole.length > 60 ? `${whole.slice(0, 60)}…` : whole;
  return printable(typeof value === "string" ? JSON.stringify(part) : part);
}

/** `text` with the control characters escaped, and those that hide or reorder text. */
export function printable(text: string): string {
  return text.replace(
    /[^ -~\xa0-\u061b\u061d-\u200a\u2010-\u2027\u202f-\u205f\u2070-\ufefe\uff00-\uffff]/g,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

/** Bits as `0x40`. */
export function hex(bits: number | bigint): string {
  return `0x${bits.toString(16)}`;
}
