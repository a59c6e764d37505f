// Telling whether a file has rules, without checking them.
import { Buffer } from "node:buffer";
import { basename } from "node:path";
import { type Adapter, isRegularFile, toSystem } from "../../fs/index.ts";
import { hasRulesKey, type ReadBytes } from "../../rules/index.ts";
import { decodeSaved } from "../saved-text.ts";
import { RULES_MEBIBYTES } from "./load.ts";

/** In the order in which they are looked for. */
export const RULES_FILES: readonly string[] = ["modebits.json", "modebits.jsonc", "package.json"];

/** The most that a walk reads at once. */
const CHUNK = 65_536;

function readAll(read: ReadBytes): Buffer {
  const chunks: Buffer[] = [];
  do chunks.push(Buffer.from(read(chunks.length * CHUNK, CHUNK)));
  while (chunks.at(-1)?.length === CHUNK && chunks.length * CHUNK < RULES_MEBIBYTES << 20);
  return Buffer.concat(chunks);
}

/** For a regular file with one of the names in `RULES_FILES`. One that cannot be read or parsed is taken to have none. */
export function holdsRules(name: string, read: ReadBytes): boolean {
  try {
    return name !== "package.json" || hasRulesKey(decodeSaved(readAll(read), name, "INVALID_RULES"));
  } catch {
    return false;
  }
}

/** As `holdsRules`, for a path that may lead nowhere. */
export function hasRulesAt(path: string, { statSync, readAtSync }: Adapter): boolean {
  const target = toSystem(path);
  const read: ReadBytes = (position, length) => readAtSync?.(target, position, length) ?? new Uint8Array(0);
  try {
    return isRegularFile(statSync(target, false).mode ?? 0) && holdsRules(basename(path), read);
  } catch {
    return false;
  }
}
