// Writing a fixed archive. A fix first reads all of it as a check does, and then copies it with the new modes and owners.
import type { PathLike, Stats } from "node:fs";
import { stat } from "node:fs/promises";
import {
  attempt,
  type Destination,
  defaultAdapter,
  fileError,
  foreseeReplace,
  replaceFile,
  showPath,
  systemError,
  toPath,
  toSystem,
} from "../../../fs/index.ts";
import { fail } from "../../../internal/error.ts";
import { GROUP_AND_OTHERS_BITS, RIGHTS_BITS } from "../../../mode/index.ts";
import type { Target } from "../../target.ts";
import type { ArchiveChange, ArchiveEntry, Listing } from "./entries.ts";
import { checkOutputName, type Format } from "./formats.ts";
import type { FixArchiveOptions } from "./options.ts";
import type { Source } from "./read/source.ts";

export type Writer = Pick<Target<ArchiveEntry>, "prepare" | "apply">;

export interface Fix {
  /** What an error calls the archive. */
  readonly root: string;
  /** If it is a regular file: what that was like before it was read. */
  readonly original: Stats | undefined;
  readonly source: Source;
  readonly format: Format;
  readonly destination: Destination;
  readonly options: FixArchiveOptions;
}

/** The new modes go to the places that the first reading found, which is safe only if the file is still the same. */
async function requireUnchanged(path: string, before: Stats): Promise<void> {
  const now = await attempt("read", path, stat(toSystem(path) as PathLike));
  if ((["ino", "size", "mtimeMs"] as const).some((key) => now[key] !== before[key])) {
    throw fileError("fix", path, systemError("ESTALE", "another program changed it during the fix"));
  }
}

/** The copy of a private archive is private too. With an ACL, the group's bits do not say what the group may do. */
function modeOfCopy(path: string, { mode }: Stats): number {
  const hasAcl = defaultAdapter.aclsSync?.([toSystem(path)])?.[0]?.length;
  return mode & RIGHTS_BITS & ~(hasAcl ? GROUP_AND_OTHERS_BITS : 0);
}

export function openWriter({ kind, obstacle, rewrite }: Listing, fix: Fix): Writer {
  const { root, original, source, format, destination, options } = fix;
  if (!rewrite) {
    const what = kind === "image" ? "an image" : `a ${kind === "deb" ? "Debian" : "conda"} package`;
    fail(
      "UNSUPPORTED",
      `Cannot fix ${showPath(root)}: it is ${what}, whose checksums would no longer fit; mend its build`,
      root,
    );
  }
  const hasToWrite = (changes: readonly ArchiveChange[]): boolean => changes.length > 0 || options.output !== undefined;
  return {
    async prepare(changes) {
      if (options.output !== undefined) checkOutputName(toPath(options.output), format);
      if (changes.length > 0 && obstacle) {
        return { cause: systemError("ECANCELED", `${obstacle}; fix the archive before it is signed`) };
      }
      if (options.dryRun && hasToWrite(changes)) await foreseeReplace(destination);
      return undefined;
    },
    async apply(changes) {
      if (!hasToWrite(changes)) return undefined;
      await replaceFile(destination, changes.length > 0 ? rewrite(changes) : source.chunks(), {
        modeIfNew: original && !destination.existing ? modeOfCopy(root, original) : 0o666,
        signal: options.signal,
        async beforeRename() {
          // Windows does not replace a file that is open.
          await source.close();
          if (original) await requireUnchanged(root, original);
        },
      });
      return undefined;
    },
  };
}
