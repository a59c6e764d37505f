// An archive as a whole, for the built-in checks.
import { type FileContent, isSecret } from "../../../rules/index.ts";
import type { Context } from "../../target.ts";
import { isCondaPackage } from "./conda.ts";
import type { ArchiveEntry, ArchiveKind } from "./entries.ts";

/** If the entries are a root file system, what its paths start with. */
export function findSystem(kind: ArchiveKind, entries: readonly ArchiveEntry[]): string | undefined {
  if (kind === "deb" || kind === "image") return "";
  // A conda package may well have etc and bin, but is installed in a folder of the user's.
  if (kind === "conda" || isCondaPackage(entries)) return undefined;
  const has = (folder: string): boolean => entries.some(({ path }) => path === folder || path.startsWith(`${folder}/`));
  // A project's own folder may well have etc and bin. So one that is taken for a system must also have its list of users.
  const folder = entries.find(({ path }) => /^[^/]+\/etc\/passwd$/.test(path))?.path.split("/")[0];
  const tops = folder === undefined ? [""] : ["", `${folder}/`];
  return tops.find((top) => has(`${top}etc`) && ["usr", "bin", "var"].some((name) => has(top + name)));
}

function contentOf({ content }: ArchiveEntry): FileContent | undefined {
  return typeof content === "string" ? content : undefined;
}

export function openContext(
  entries: readonly ArchiveEntry[],
  stripped: readonly ArchiveEntry[],
  top: string | undefined,
): Context<ArchiveEntry> {
  return {
    setting: top === undefined ? "package" : "system",
    prefix: "",
    top,
    stripped,
    // A folder that has been stripped may be the only sign, as `.ssh` is.
    isSecret: (entry) =>
      isSecret({ path: entry.storedPath ?? entry.path, type: entry.type, content: contentOf(entry) }),
    listAll: async () => entries,
    readKinds: async (files) => files.map(contentOf),
    async readTexts(files, onText) {
      for (const file of files) if (file.text !== undefined) onText(file, file.text);
    },
  };
}
