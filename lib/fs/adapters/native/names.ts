import type { Buffer } from "node:buffer";
import { fromSystem } from "../../path.ts";
import { CONSTANTS as C, OFFSETS } from "./abi.ts";
import type { NativeCalls } from "./calls.ts";

type OnRegularFile = ((name: string) => void) | undefined;

/** The names in some `dirent64` records, without `.` and `..`. */
function readNames(records: Buffer, onRegularFile: OnRegularFile): string[] {
  const { d_reclen, d_type, d_name } = OFFSETS.dirent64;
  // Decoded in one go, since a name in ASCII is then only a slice.
  const text = records.toString("latin1");
  const fields = new DataView(records.buffer, records.byteOffset, records.length);
  const names: string[] = [];
  for (let at = 0; at < records.length; at += fields.getUint16(at + d_reclen, true)) {
    const start = at + d_name;
    let end = start;
    while (fields.getInt8(end) > 0) end++;
    // The loop stops at the name's end, or at its first byte that is not ASCII.
    const name =
      records[end] === 0 ? text.slice(start, end) : fromSystem(records.subarray(start, records.indexOf(0, end)));
    if (name === "." || name === "..") continue;
    if (records[at + d_type] === C.DT_REG) onRegularFile?.(name);
    names.push(name);
  }
  return names;
}

/** The names in an open directory. `onRegularFile` is told of those that are known to be regular files. */
export function* nativeNames(calls: NativeCalls, descriptor: number, onRegularFile: OnRegularFile): Iterable<string> {
  for (let records = calls.readDirectory(descriptor); records.length > 0; records = calls.readDirectory(descriptor)) {
    // All are read before the first is handed out, since the next call by anyone overwrites the records.
    for (const name of readNames(records, onRegularFile)) yield name;
  }
}
