// File names as GNU tools print them: quoted so that a shell reads them back and a terminal shows them.
import { checkChoice, checkCount } from "../internal/arguments.ts";
import { type PathInput, toBytes, toPath } from "./path.ts";
import { toShellWord } from "./shell-word.ts";

/** Beyond GNU, this has the invisible format characters, such as those that reverse the direction of text. */
const UNPRINTABLE = /([\p{C}\u2028\u2029]+)/u;

function escapeBytes(text: string): string {
  const bytes = [...toBytes(text)];
  return bytes.map((byte) => `\\${"abtnvfr"[byte - 7] ?? byte.toString(8).padStart(3, "0")}`).join("");
}

export function quote(name: string): string {
  const parts = name.split(UNPRINTABLE);
  if (parts.length === 1 && name.includes("'") && !/[!"$&()*;<=>?[\\^`{|}]|.[#~]/.test(name)) return `"${name}"`;
  const quoted = parts.map((part, index) => {
    if (index % 2) return `$'${escapeBytes(part)}'`;
    if (index > 0 && !part) return "";
    // After an escape, a leading quote needs no empty string before it.
    return `'${part.replaceAll("'", "'\\''")}'`.slice(index > 0 && part.startsWith("'") ? 2 : 0);
  });
  return quoted.join("");
}

export function quoteIfNeeded(name: string): string {
  return /^$|^[#~]|^[{}]$|[ !"$&'()*:;<=>?[\\^`|]/.test(name) || UNPRINTABLE.test(name) ? quote(name) : name;
}

/**
 * A file's name as text that is safe to print, and that bash reads back as that name. By default it has quotes only if it
 * needs them. `"always"` always adds them, and `"sh"` gives a word for a command that any POSIX shell can run.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { quotePath } from "modebits/fs";
 *
 * assert.deepEqual([quotePath("bin/run"), quotePath("my key\n")], ["bin/run", "'my key'$'\\n'"]);
 * ```
 */
export function quotePath(path: PathInput, style: "if-needed" | "always" | "sh" = "if-needed"): string {
  checkCount(arguments, 2);
  const styles = { "if-needed": quoteIfNeeded, always: quote, sh: toShellWord };
  // A name from an archive may have a NUL, which no path has.
  const name = typeof path === "string" ? path : toPath(path);
  return styles[checkChoice("style", style, ["if-needed", "always", "sh"])](name);
}
