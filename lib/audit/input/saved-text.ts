// Text as editors and shells save it.
import { Buffer } from "node:buffer";
import { fromSystem } from "../../fs/index.ts";

/** UTF-8 or, as Windows PowerShell's `>` writes, UTF-16; with or without a byte order mark. */
export function decodeSaved(saved: string | Uint8Array): string {
  if (typeof saved === "string") return saved.replace(/^\ufeff/, "");
  const [first, second] = saved;
  // Both kinds of file start with ASCII, of which UTF-16 makes one byte 0.
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (saved.length % 2 !== 0 || !(isLittleEndian || isBigEndian)) return decodeSaved(fromSystem(saved));
  const units = Buffer.from(saved);
  return decodeSaved((isBigEndian ? units.swap16() : units).toString("utf16le"));
}
