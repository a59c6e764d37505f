// Quotes text as one word of a command that the user can paste into sh or bash. `quote` will not do, since sh
// does not know the `$'…'` form that it uses.
import { toBytes } from "./path.ts";

/** What a terminal would act on, hide or garble. */
const UNPRINTABLE = /[\p{C}\u2028\u2029]/u;

/**
 * A newline, in a form that sh understands. `$(printf '\n')` will not do, since a shell drops the newlines at the end
 * of a `$(…)`. `$IFS` is a space, a tab and a newline, and this takes off the first two.
 */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it is the shell's.
const NEWLINE = "${IFS#??}";

function toPrintfFormat(text: string): string {
  const toOctal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  return text.replace(/[^\w./ ]+/g, (others) => Array.from(toBytes(others), toOctal).join(""));
}

export function toShellWord(text: string): string {
  if (/^[\w./@+-]+$/.test(text)) return text;
  if (!UNPRINTABLE.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const start = text.replace(/\n+$/, "");
  return `"$(printf '${toPrintfFormat(start)}')${NEWLINE.repeat(text.length - start.length)}"`;
}
