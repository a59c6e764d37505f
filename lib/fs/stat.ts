import type { Owners } from "../internal/owners.ts";
import { TYPE_BITS } from "../mode/index.ts";
import type { Adapter, FileStat } from "./adapter.ts";
import { systemError } from "./errors.ts";
import { toSystem } from "./path.ts";
import { perform, type Steps } from "./steps.ts";

/** A stat that has its whole `st_mode`. */
export interface Stat extends FileStat {
  readonly mode: number;
}

/**
 * A stand-in stat, for an entry that was not looked at because the directory listing said that it is a regular file.
 */
export const ASSUMED_FILE: Stat = { mode: 0o100000, uid: null, dev: null, ino: null };

/** `stat`, if it has a mode, which Deno on Windows may lack. */
export function withMode(stat: FileStat): Stat {
  if (stat.mode === null) throw systemError("ENOTSUP", "this platform reports no mode");
  return stat as Stat;
}

export function* statPath(
  adapter: Pick<Adapter, "statSync"> & Partial<Pick<Adapter, "stat">>,
  path: string,
  follow: boolean,
): Steps<Stat> {
  const target = toSystem(path);
  return withMode(
    yield* perform({
      sync: () => adapter.statSync(target, follow),
      async: async () => await (adapter.stat?.(target, follow) ?? adapter.statSync(target, follow)),
    }),
  );
}

export function isDirectory(mode: number): boolean {
  return (mode & TYPE_BITS) === 0o040000;
}

export function isRegularFile(mode: number): boolean {
  return (mode & TYPE_BITS) === 0o100000;
}

export function isSymlink(mode: number): boolean {
  return (mode & TYPE_BITS) === 0o120000;
}

/** Bun 1.2 gives an id from 2^31 up as a negative number. */
function readId(id: number): number {
  return id < -1 ? id >>> 0 : id;
}

/** An id is -1 where the platform has none. */
export function ownersOf({ uid, gid }: Partial<FileStat>): Owners {
  return { uid: readId(uid ?? -1), gid: readId(gid ?? -1) };
}

/** Whether a file has hard links. A directory's count of links is something else. */
export function hasOtherNames({ mode, nlink }: Stat): boolean {
  return (nlink ?? 1) > 1 && !isDirectory(mode);
}

/** Whether a stat's inode tells files apart. Above 2^53, as on overlayfs with `xino=on`, neighbours round to one number. */
export function hasExactInode(stat: FileStat): boolean {
  return Number.isSafeInteger(stat.ino);
}
