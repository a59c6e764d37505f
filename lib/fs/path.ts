// Inside the library a path is always a string. A byte that is not UTF-8 is held as a lone surrogate from U+DC80 to
// U+DCFF, which no valid name contains, so nothing is lost and a reported path can be passed back in.
import { Buffer, isUtf8 } from "node:buffer";
import { relative, resolve } from "node:path";
import process from "node:process";
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { SystemPath } from "./adapter.ts";
import { loadBuiltin } from "./adapters/builtins.ts";

/** A string, a `file:` URL, bytes, anything with a `path` (Deno std's `WalkEntry`), or Node's `Dirent`. */
export type PathInput =
  | string
  | URL
  | Uint8Array
  | { readonly path: string | URL | Uint8Array }
  | { readonly parentPath: string; readonly name: string };

const RAW_BYTE = /([\udc80-\udcff])/u;

export function fromSystem(path: SystemPath): string {
  if (typeof path === "string") return path;
  const bytes = Buffer.from(path.buffer, path.byteOffset, path.length);
  if (isUtf8(bytes)) return bytes.toString();
  let text = "";
  for (let start = 0; start < bytes.length; ) {
    const length = [1, 2, 3, 4].find((length) => isUtf8(bytes.subarray(start, start + length)));
    text += length
      ? bytes.toString("utf8", start, start + length)
      : String.fromCharCode(0xdc00 + bytes.readUInt8(start));
    start += length ?? 1;
  }
  return text;
}

export function toSystem(path: string): SystemPath {
  if (!RAW_BYTE.test(path) || process.platform === "win32") return path;
  const parts = path.split(RAW_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
  );
}

export function join(directory: string, name: string): string {
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

/**
 * Calls a function of `node:path`, which on Bun turns a raw byte into U+FFFD. So each is swapped for a NUL and its number, and
 * back after the call.
 */
export function keepingRawBytes(call: (...paths: string[]) => string, ...paths: string[]): string {
  const masked = paths.map((path) => path.replace(/[\udc80-\udcff]/gu, (byte) => `\0${byte.charCodeAt(0)}`));
  return call(...masked).replace(/\0(\d{5})/g, (_, code) => String.fromCharCode(Number(code)));
}

/** As `resolve` of `node:path`. */
export function resolvePath(...paths: string[]): string {
  return keepingRawBytes(resolve, ...paths);
}

/** As `relative` of `node:path`. */
export function pathBetween(from: string, to: string): string {
  return keepingRawBytes(relative, from, to);
}

/** A name that was read as Latin-1, which keeps every byte and costs half of what a buffer for each name does. */
export function fromLatin1(name: string): SystemPath {
  return /[\x80-\xff]/.test(name) ? Buffer.from(name, "latin1") : name;
}

/** The bytes that the system knows a path by. */
export function toBytes(path: SystemPath): Uint8Array {
  return Buffer.from(typeof path === "string" ? toSystem(path) : path);
}

function fromUrl(url: URL): string {
  try {
    return loadBuiltin<typeof import("node:url")>("node:url").fileURLToPath(url);
  } catch {
    fail("INVALID_INPUT", `Expected the file: URL of a local path, not ${show(url.href)}`, url);
  }
}

function plainPath(input: unknown): string {
  if (input instanceof URL) return plainPath(fromUrl(input));
  if (input instanceof Uint8Array) return plainPath(fromSystem(input));
  if (typeof input !== "string") {
    fail("INVALID_INPUT", `Expected a path, a file: URL, bytes or an object with a path, not ${show(input)}`, input);
  }
  return input.includes("\0") ? fail("INVALID_INPUT", `The path ${show(input)} contains a NUL`, input) : input;
}

/** Any accepted form of path as a string. */
export function toPath(input: PathInput): string {
  if (typeof input === "object" && input) {
    // A Dirent may have a `path` too, but that is its directory's.
    if ("parentPath" in input) return join(plainPath(input.parentPath), plainPath(input.name));
    if ("path" in input) return plainPath(input.path);
  }
  return plainPath(input);
}
