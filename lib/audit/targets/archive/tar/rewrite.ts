// Writing new modes and owners into a tar as it is copied.
import { Buffer } from "node:buffer";
import type { ArchiveChange } from "../entries.ts";
import { applyPatches, type Patch } from "../patch.ts";
import type { Chunks } from "../read/source.ts";
import { BLOCK, makePaxHeader, readNumber, SIZE, writeMode, writeOwner, writeSize } from "./header.ts";
import { findRecordChanges } from "./owners.ts";
import { formatRecord, splitPax } from "./pax.ts";

/** A pax header and its records, with `values` in the place of the old ones. A key that it lacks gets a new record. */
function withRecords(bytes: Buffer, values: ReadonlyMap<string, string>): Buffer {
  const header = bytes.subarray(0, BLOCK);
  const records = [...splitPax(bytes.toString("latin1", BLOCK, BLOCK + readNumber(header, SIZE)))];
  const format = (key: string): string => formatRecord(key, values.get(key) as string);
  const added = [...values.keys()].filter((key) => !records.some((record) => record.key === key));
  const text = [...records.map(({ key, text }) => (values.has(key) ? format(key) : text)), ...added.map(format)].join(
    "",
  );
  const data = Buffer.alloc(Math.ceil(text.length / BLOCK) * BLOCK);
  writeSize(header, data.write(text, "latin1"));
  return Buffer.concat([header, data]);
}

/** A global pax header may be for other entries too. So it stays, and the entry gets records of its own that override it. */
function toPatches({ entry, mode, owners = [] }: ArchiveChange): Patch[] {
  const values = findRecordChanges(entry, owners);
  const paxHeaders = values.size > 0 ? entry.ownerRecords?.headers : undefined;
  const write = (header: Buffer): Buffer | undefined => {
    if (mode !== entry.mode) writeMode(header, mode);
    for (const { kind, id, name } of owners) writeOwner(header, kind, id, name);
    return paxHeaders?.length === 0 ? Buffer.concat([withRecords(makePaxHeader(), values), header]) : undefined;
  };
  const forRecords = (paxHeaders ?? []).map(
    (range): Patch => ({ ...range, write: (bytes) => withRecords(bytes, values) }),
  );
  return [...forRecords, { position: entry.offset, length: BLOCK, write }];
}

/** Takes a tar's bytes, and gives them with the changes made. */
export function rewriteTar(chunks: Chunks, changes: readonly ArchiveChange[]): Chunks {
  return applyPatches(chunks, changes, toPatches);
}
