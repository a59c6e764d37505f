// Telling the kinds of text that matter to a mode, by how they start.
import type { ReadBytes } from "./fields.ts";
import type { FileContent } from "./kinds.ts";

/** A key may follow a chain of certificates, each of 1 or 2 kB. */
const LONGEST_KEY_FILE = 32_768;

/** How a file of keys or certificates starts. A README or a test that quotes a key starts otherwise. */
const KEY_FILE =
  /^\s*(?:#[^\n]*\n\s*)*(?:-----BEGIN |---- BEGIN |(?:Bag|Key) Attributes|Certificate:|subject=|(?:RSA )?Private-Key:|PuTTY-User-Key-File-|AGE-SECRET-KEY-|\{\s*"type":\s*"service_account")/;
const PRIVATE_KEY = /-{4} ?BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY|PuTTY-User-Key-File-|AGE-SECRET-KEY-/;

/** Source code that is also a shell script, as in `//usr/bin/env go run "$0"; exit`, or has its `#!` below a licence. */
const HIDDEN_SCRIPT = /^(?:\/[/*].*(?:\$0|\$@)|#if 0\s|":"|""":")|\n#! ?\//;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function detectShebang(text: string): FileContent | undefined {
  if (text.startsWith("\ufeff#!")) return /^.#![ \t]*\//.test(text) ? "script-after-bom" : undefined;
  // Rust's "#![" is no shebang.
  if (!text.startsWith("#!") || text[2] === "[") return undefined;
  if (!/^#![ \t]*\//.test(text)) return "script-without-path";
  return /^[^\n]*\r\n/.test(text) ? "script-with-cr" : "script";
}

/** The kind of a file that is no program, or `undefined` if more of it must be read. */
export function detectText(start: Uint8Array): FileContent | undefined {
  const text = decoder.decode(start);
  const script = detectShebang(text);
  if (script || KEY_FILE.test(text)) return script;
  return HIDDEN_SCRIPT.test(text) ? "hidden-script" : "other";
}

/** For a file that `detectText` could not settle. */
export function detectKey(read: ReadBytes): "private-key" | "other" {
  return PRIVATE_KEY.test(decoder.decode(read(0, LONGEST_KEY_FILE))) ? "private-key" : "other";
}
