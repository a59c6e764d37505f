// Text as editors and shells save it.
import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { type ErrorCode, fail } from "../internal/error.ts";

/**
 * Reads UTF-8, or UTF-16 with a byte order mark, as Windows PowerShell's `>` writes. A byte that is neither becomes
 * U+FFFD. `name` and `code` are for the error.
 */
export function decodeSaved(bytes: Uint8Array, name: string, code: ErrorCode): string {
  const text = legacyHookDecode(bytes);
  if (!text.slice(0, 2).includes("\0")) return text;
  fail(
    code,
    `Cannot read ${name}: it is not text, or is UTF-32, or UTF-16 with no byte order mark; save it as UTF-8`,
    name,
  );
}
