// A pax header, which overrides fields of the header that follows it. Each record is `<its length> <key>=<value>\n`.
import { damaged } from "../faults.ts";

/** The keys that bear on an entry's name, on where its data is, on its rights or on its owners. Values are Latin-1. */
const KEYS = [
  "path",
  "linkpath",
  "size",
  "uid",
  "gid",
  "uname",
  "gname",
  "GNU.sparse.name",
  "GNU.sparse.major",
  "GNU.sparse.size",
  "GNU.sparse.realsize",
  "GNU.sparse.map",
  "SCHILY.xattr.security.capability",
  "SCHILY.acl.access",
  "SCHILY.xattr.system.posix_acl_access",
] as const;

export type PaxFields = { [Key in (typeof KEYS)[number]]?: string };

/** Version 0.0 of GNU's sparse files repeats these two keys, where version 0.1 has all the numbers in one map. */
const MAP_KEYS = ["GNU.sparse.offset", "GNU.sparse.numbytes"];

export function readDecimal(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw damaged("an extended header has a size that is not a number");
  return Number(text);
}

export interface PaxRecord {
  readonly key: string;
  readonly value: string;
  /** All of it, as it is stored. */
  readonly text: string;
}

export function* splitPax(text: string): Generator<PaxRecord> {
  const recordStart = /(\d+) ([^=]*)=/y;
  // Some writers pad the records with NULs.
  for (let start = 0; start < text.length && text[start] !== "\0"; ) {
    recordStart.lastIndex = start;
    const [found, length, key = ""] = recordStart.exec(text) ?? [];
    const end = start + Number(length);
    if (!found || end <= recordStart.lastIndex || text[end - 1] !== "\n") {
      throw damaged("an extended header has a record that is not valid");
    }
    yield { key, value: text.slice(recordStart.lastIndex, end - 1), text: text.slice(start, end) };
    start = end;
  }
}

export function readPax(text: string): PaxFields {
  const fields: PaxFields = {};
  const map: string[] = [];
  for (const { key, value } of splitPax(text)) {
    const known = KEYS.find((each) => each === key);
    if (known) fields[known] = value;
    else if (MAP_KEYS.includes(key)) map.push(value);
  }
  return map.length > 0 ? { ...fields, "GNU.sparse.map": map.join(",") } : fields;
}

export function formatRecord(key: string, value: string): string {
  const rest = ` ${key}=${value}\n`;
  // The length counts its own digits, which may make it a digit longer.
  const withDigits = (length: number): number => rest.length + `${length}`.length;
  return withDigits(withDigits(rest.length)) + rest;
}
