// Replacing a file in one step. The new bytes go to a temporary file, which takes the name only once it is whole. So whatever
// stops the work, readers see the old file or the new one.
import { constants, type PathLike, type Stats } from "node:fs";
import { access, realpath, rename, stat } from "node:fs/promises";
import { lazy } from "../../internal/memo.ts";
import { attempt, errorCode, fileError, systemError } from "../errors.ts";
import { fromSystem, resolvePath, toSystem } from "../path.ts";
import { copyAttributes, copyOwners } from "./attributes.ts";
import { refill } from "./refill.ts";
import { createBeside, writeAll } from "./temporary.ts";

export interface Destination {
  /** As it was given. */
  readonly name: string;
  /** With links followed, so that a link stays one. */
  readonly path: string;
  /** The file that is there now. */
  readonly existing: Stats | undefined;
}

export interface ReplaceSettings {
  /** For a file that does not exist yet. The umask applies to it. */
  readonly modeIfNew: number;
  /** Called just before the new file takes the old one's name. If it throws, the old file stays. */
  readonly beforeRename: () => Promise<void>;
  readonly signal: AbortSignal | undefined;
}

export async function findDestination(name: string): Promise<Destination> {
  const given = toSystem(name) as PathLike;
  try {
    const existing = await stat(given);
    // As root, a rename would put a regular file in the place of /dev/null.
    if (!existing.isFile()) throw systemError(existing.isDirectory() ? "EISDIR" : "EINVAL", "it is not a regular file");
    return { name, path: fromSystem(await realpath(given, "buffer")), existing };
  } catch (cause) {
    if (errorCode(cause) === "ENOENT") return { name, path: name, existing: undefined };
    throw fileError("write", name, cause);
  }
}

/** Throws what `replaceFile` would, if the folder is missing or cannot be written to. */
export function foreseeReplace({ name, path }: Destination): Promise<void> {
  return attempt("write", name, access(toSystem(resolvePath(path, "..")) as PathLike, constants.W_OK));
}

export async function replaceFile(
  { name, path, existing }: Destination,
  content: AsyncIterable<Uint8Array>,
  { modeIfNew, beforeRename, signal }: ReplaceSettings,
): Promise<void> {
  const temporary = await createBeside(path, existing ? 0o600 : modeIfNew, name);
  const { handle, remove } = temporary;
  const close = lazy(() => handle.close());
  // Remove the temporary file as soon as the signal comes, since the process may die before any later code runs.
  signal?.addEventListener("abort", remove);
  try {
    await writeAll(handle, content, name);
    const target = toSystem(path) as PathLike;
    if (existing) await attempt("replace", name, copyOwners(existing, handle));
    const needsRefill = existing && !(await attempt("replace", name, copyAttributes(toSystem(path), temporary)));
    await attempt("write", name, handle.sync());
    const fresh = await attempt("write", name, handle.stat());
    await attempt("write", name, close());
    await beforeRename();
    signal?.throwIfAborted();
    const finish = async (): Promise<void> =>
      needsRefill ? refill(path, existing, temporary.path, fresh) : rename(temporary.path, target);
    await attempt("replace", name, finish());
  } finally {
    signal?.removeEventListener("abort", remove);
    await close();
    remove();
  }
}
