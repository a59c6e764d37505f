// From an entry's name in an archive to its path for the rules.
import type { ArchiveEntry, ArchiveKind } from "./entries.ts";
import type { StripOptions } from "./options.ts";

/** The folder that everything lies in, if there is one. */
export function findTopFolder(entries: readonly ArchiveEntry[]): string | undefined {
  // The entry `./` stands for wherever the archive is unpacked.
  const [folder] = entries.find(({ path }) => path !== "")?.path.split("/") ?? [];
  const inside = `${folder}/`;
  return entries.every(({ path }) => path.startsWith(inside) || path === folder || path === "") ? folder : undefined;
}

/** That folder, if it has a `package.json`. */
function findPackageFolder(entries: readonly ArchiveEntry[]): string | undefined {
  const folder = findTopFolder(entries);
  if (folder === undefined || folder === "..") return undefined;
  const manifest = `${folder}/package.json`;
  return entries.some(({ path }) => path === manifest) ? folder : undefined;
}

/** How many folders to take off each name. */
export function chooseStrip(
  kind: ArchiveKind,
  entries: readonly ArchiveEntry[],
  { strip, onStrip }: StripOptions,
): number {
  const mayBeNpmPackage = strip === undefined && (kind === "tar" || kind === "zip");
  const folder = mayBeNpmPackage ? findPackageFolder(entries) : undefined;
  if (folder === undefined) return strip ?? 0;
  onStrip?.(folder);
  return 1;
}

/**
 * An entry's name without its first `count` folders, or `undefined` if that leaves nothing to judge. The last folder that
 * is taken off becomes the root, `""`, since nothing below it is of use unless it can be entered.
 */
export function stripFolders({ path, type }: ArchiveEntry, count: number): string | undefined {
  if (count === 0 && path !== "") return path;
  const names = path === "" ? [] : path.split("/");
  if (names.length > count) return names.slice(count).join("/");
  return names.length === count && type === "directory" ? "" : undefined;
}
