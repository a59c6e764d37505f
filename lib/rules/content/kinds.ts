/**
 * What a regular file holds.
 *
 * - `"script"` starts with `#!`. Rust's `#![` does not count.
 * - `"executable"` is an ELF or Mach-O program.
 * - `"library"` is an ELF or Mach-O shared library or add-on, or any Windows PE file, such as an `.exe` or a `.dll`.
 * - `"other"` is everything else, object files and Java classes included.
 */
export type ContentKind = "script" | "executable" | "library" | "other";

export const CONTENT_KINDS: readonly ContentKind[] = ["script", "executable", "library", "other"];
