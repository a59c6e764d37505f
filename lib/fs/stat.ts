import type { FileStat } from "./adapter.ts";
import { fault } from "./errors.ts";

/** A stat's whole `st_mode`, which Deno on Windows may lack. */
export function wholeMode(stat: FileStat): number {
  if (stat.mode === null) throw fault("ENOTSUP", "this platform reports no mode");
  return stat.mode;
}

export function isDirectory(mode: number): boolean {
  return (mode & 0o170000) === 0o040000;
}

export function isSymlink(mode: number): boolean {
  return (mode & 0o170000) === 0o120000;
}

export function isSameFile(a: FileStat, b: FileStat): boolean {
  return a.ino !== null && a.ino === b.ino && a.dev === b.dev;
}
