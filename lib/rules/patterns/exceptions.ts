// A short `except` list for the files that break a rule today.

import { ancestorsOf } from "../../internal/relative-paths.ts";
import { toPlainPattern } from "./slips.ts";

/** A pattern, with the number of files that it is there for. */
export interface Exception {
  readonly pattern: string;
  readonly count: number;
}

/** Files that one pattern can stand for: `/docs/**`, `*.png`, or the `.png` files below `/docs`. */
interface Group {
  readonly pattern: string;
  /** The length of its folder's path. */
  readonly folderLength: number;
  readonly breaking: string[];
  /** How many tracked files are in it. */
  size: number;
}

/** The pattern for this one path, whatever characters it has. */
export function exactPattern(path: string): string {
  return `/${toPlainPattern(path)}`;
}

/** The patterns of the groups that a file is in, each with the length of its folder's path. */
function* groupsAround(path: string): Generator<[pattern: string, folderLength: number]> {
  const extension = /\.\w+$/.exec(path)?.[0];
  for (const folder of ancestorsOf(path)) {
    const below = folder && `${exactPattern(folder)}/**`;
    if (below) yield [below, folder.length];
    if (extension) yield [`${below && `${below}/`}*${extension}`, folder.length];
  }
}

/** The groups that could be excepted with no effect on a file that keeps the rule. */
function findGroups(breaking: readonly string[], keeping: readonly string[], tracked: readonly string[]): Group[] {
  const groups = new Map<string, Group>();
  for (const path of breaking) {
    for (const [pattern, folderLength] of groupsAround(path)) {
      const group = groups.get(pattern) ?? { pattern, folderLength, breaking: [], size: 0 };
      groups.set(pattern, group);
      group.breaking.push(path);
    }
  }
  for (const path of keeping) for (const [pattern] of groupsAround(path)) groups.delete(pattern);
  for (const path of tracked) {
    for (const [pattern] of groupsAround(path)) {
      const group = groups.get(pattern);
      if (group) group.size++;
    }
  }
  // An exception also holds for files yet to come. Two stray scripts are no reason to stop checking a whole source folder.
  return [...groups.values()].filter((group) => 2 * group.breaking.length >= group.size);
}

/** The group that covers more comes first, and of two that cover as many, the narrower. */
function byUsefulness(a: Group, b: Group): number {
  return b.breaking.length - a.breaking.length || a.size - b.size || b.folderLength - a.folderLength;
}

/** Patterns that match every path in `breaking`, and none in `keeping`. */
export function listExceptions(
  breaking: readonly string[],
  keeping: readonly string[],
  tracked: readonly string[],
): Exception[] {
  if (breaking.length === 0) return [];
  const left = new Set(breaking);
  const exceptions: Exception[] = [];
  for (const group of findGroups(breaking, keeping, tracked).sort(byUsefulness)) {
    const covered = group.breaking.filter((path) => left.has(path));
    if (covered.length < 2) continue;
    exceptions.push({ pattern: group.pattern, count: covered.length });
    for (const path of covered) left.delete(path);
  }
  return [...exceptions, ...Array.from(left, (path) => ({ pattern: exactPattern(path), count: 1 }))];
}
