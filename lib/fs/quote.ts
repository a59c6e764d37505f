// File names as GNU tools print them: quoted so that a shell reads them back and a terminal shows them.
import { toBytes } from "./path.ts";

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
