/**
 * What a regular file holds.
 *
 * - `"script"` starts with `#!`. Rust's `#![` does not count.
 * - `"executable"` is an ELF or Mach-O program.
 * - `"library"` is an ELF or Mach-O shared library or add-on, or any Windows PE file, such as an `.exe` or a `.dll`.
 * - `"other"` is everything else, object files and Java classes included.
 * - `"private-key"` is a private key in a text format such as PEM. It counts as `"other"` too.
 */
export type ContentKind = "script" | "executable" | "library" | "other" | "private-key";

export const CONTENT_KINDS: readonly ContentKind[] = ["script", "executable", "library", "other", "private-key"];

/**
 * The same, with the finer differences that the built-in checks need. A hidden script does not start with `#!`, but has
 * another sign that a shell can run it.
 */
export type FileContent = ContentKind | "script-with-cr" | "script-without-path" | "script-after-bom" | "hidden-script";

/** What each finer kind counts as for a rule. */
const COUNTS_AS: Partial<Record<FileContent, ContentKind>> = {
  "private-key": "other",
  "script-with-cr": "script",
  "script-without-path": "script",
  "script-after-bom": "other",
  "hidden-script": "other",
};

export function isOfKind(content: FileContent, kind: ContentKind): boolean {
  return content === kind || COUNTS_AS[content] === kind;
}

/** Whether it is a program, or starts with `#!` and an absolute path. Audio that starts with `#!AMR` does not count. */
export function isRunnable(content: FileContent | undefined): boolean {
  return (
    content === "executable" || content === "script" || content === "script-with-cr" || content === "script-after-bom"
  );
}
