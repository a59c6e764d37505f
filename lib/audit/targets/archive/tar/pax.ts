// A pax header, which overrides fields of the header that follows it. Each record is `<its length> <key>=<value>\n`.
import { damaged } from "../faults.ts";

/** The keys that bear on an entry's name, on where its data is, on its mode or on its owners. Values are Latin-1. */
const KEYS = [
  "path",
  "linkpath",
  "size",
  "uid",
  "gid",
  "GNU.sparse.name",
  "GNU.sparse.major",
  "GNU.sparse.size",
  "GNU.sparse.realsize",
  "GNU.sparse.map",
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

export function readPax(text: string): PaxFields {
  const fields: PaxFields = {};
  const map: string[] = [];
  const recordStart = /(\d+) ([^=]*)=/y;
  // Some writers pad the records with NULs.
  for (let start = 0; start < text.length && text[start] !== "\0"; ) {
    recordStart.lastIndex = start;
    const [found, length, key = ""] = recordStart.exec(text) ?? [];
    const end = start + Number(length);
    if (!found || end <= recordStart.lastIndex || text[end - 1] !== "\n") {
      throw damaged("an extended header has a record that is not valid");
    }
    const value = text.slice(recordStart.lastIndex, end - 1);
    const known = KEYS.find((each) => each === key);
    if (known) fields[known] = value;
    else if (MAP_KEYS.includes(key)) map.push(value);
    start = end;
  }
  return map.length > 0 ? { ...fields, "GNU.sparse.map": map.join(",") } : fields;
}
