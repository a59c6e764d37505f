import type { SystemPath } from "../../adapter.ts";
import { fromLatin1 } from "../../path.ts";
import { CONSTANTS as C, OFFSETS } from "./abi.ts";
import type { NativeCalls } from "./calls.ts";

type OnRegularFile = ((name: SystemPath) => void) | undefined;

/** The names in the next records, or `undefined` at the directory's end. All are taken before the buffer is used again. */
function readNames(calls: NativeCalls, descriptor: number, onRegularFile: OnRegularFile): SystemPath[] | undefined {
  const records = calls.readDirectory(descriptor);
  if (records.length === 0) return undefined;
  const { d_reclen, d_type, d_name } = OFFSETS.dirent64;
  const text = records.toString("latin1");
  const names: SystemPath[] = [];
  for (let at = 0; at < records.length; at += records.readUInt16LE(at + d_reclen)) {
    const name = fromLatin1(text.slice(at + d_name, text.indexOf("\0", at + d_name)));
    if (name === "." || name === "..") continue;
    if (records[at + d_type] === C.DT_REG) onRegularFile?.(name);
    names.push(name);
  }
  return names;
}

/** The names in an open directory. `onRegularFile` is told of those that are known to be regular files. */
export function* nativeNames(
  calls: NativeCalls,
  descriptor: number,
  onRegularFile: OnRegularFile,
): Iterable<SystemPath> {
  for (;;) {
    const names = readNames(calls, descriptor, onRegularFile);
    if (!names) return;
    yield* names;
  }
}
