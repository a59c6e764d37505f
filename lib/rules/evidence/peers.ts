// A script's peers are the other scripts and programs in its folder that have its extension.
import { parentOf } from "../../internal/relative-paths.ts";
import { hasDataName } from "../checks/names.ts";
import { isRunnable } from "../content/kinds.ts";
import type { Project, ProjectFile } from "./project.ts";

export interface PeerGroup {
  size: number;
  /** The paths of those that have no execute bit. */
  readonly lacking: string[];
}

export function groupOf(path: string): string {
  return `${parentOf(path)}/${/[^/](\.\w+)$/.exec(path)?.[1] ?? ""}`;
}

/** A project that was made on Windows has no executable file at all, so there a missing bit says nothing. */
function usesExecuteBit<File extends ProjectFile>(project: Project<File>): boolean {
  // Data does not count, since a fix may clear its bit, and a second check must get the same answer.
  return project.files.some((file) => project.isExecutable(file, "script") && !hasDataName(file.path));
}

/** The groups that `paths` are in, by `groupOf`. */
export async function findPeers<File extends ProjectFile>(
  paths: readonly string[],
  project: Project<File>,
): Promise<Map<string, PeerGroup>> {
  if (paths.length === 0 || !usesExecuteBit(project)) return new Map();
  const groups = new Map(paths.map((path): [string, PeerGroup] => [groupOf(path), { size: 0, lacking: [] }]));
  const folders = new Set(paths.map(parentOf));
  // A file with hard links is nobody's peer, since a fix may change it under another name.
  const files = project.files.filter(
    ({ path, names }) => !names && folders.has(parentOf(path)) && groups.has(groupOf(path)),
  );
  for (const [index, content] of (await project.readKinds(files)).entries()) {
    if (!content || !isRunnable(content)) continue;
    const file = files[index] as File;
    const group = groups.get(groupOf(file.path)) as PeerGroup;
    group.size++;
    if (!project.isExecutable(file, content)) group.lacking.push(file.path);
  }
  return groups;
}
