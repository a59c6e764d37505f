// From an entry's name in an archive to its path for the rules.
import type { EntryList } from "./entries.ts";

/** The folder that everything lies in, if there is one and it has a `package.json`. */
export function findPackageFolder({ byName }: EntryList): string | undefined {
  let folder: string | undefined;
  for (const name of byName.keys()) {
    // The entry `./` stands for wherever the archive is unpacked.
    if (name === "") continue;
    folder ??= name.split("/")[0];
    if (name !== folder && !name.startsWith(`${folder}/`)) return undefined;
  }
  return folder !== ".." && byName.has(`${folder}/package.json`) ? folder : undefined;
}

/**
 * `name` without its first `count` folders, or `undefined` if that leaves nothing to judge. The last folder that is taken
 * off becomes the root, `""`, since nothing below it is of use unless it can be entered.
 */
export function stripFolders(name: string, count: number, isDirectory: boolean): string | undefined {
  const names = name === "" ? [] : name.split("/");
  if (names.length > count) return names.slice(count).join("/");
  return names.length === count && isDirectory ? "" : undefined;
}
