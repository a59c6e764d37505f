// Replacing a file in one step. The new bytes go to a temporary file, which takes the name only once it is whole. So whatever
// stops the work, readers see the old file or the new one.
import { constants, type PathLike, type Stats } from "node:fs";
import { access, type FileHandle, realpath, rename, stat } from "node:fs/promises";
import { lazy } from "../../internal/memo.ts";
import { MODE_BITS } from "../../mode/index.ts";
import { attempt, errorCode, fileError, systemError } from "../errors.ts";
import { fromSystem, resolvePath, toSystem } from "../path.ts";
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

async function chownIfAllowed(handle: FileHandle, uid: number, gid: number): Promise<void> {
  try {
    await handle.chown(uid, gid);
  } catch (cause) {
    if (!["EPERM", "EINVAL"].includes(errorCode(cause))) throw cause;
  }
}

/** Only root may give a file away. Anyone else can keep the group, if they are in it. */
async function keepOwnersAndMode(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  const own = await handle.stat();
  if (own.gid !== gid) await chownIfAllowed(handle, own.uid, gid);
  if (own.uid !== uid) await chownIfAllowed(handle, uid, gid);
  await handle.chmod(mode & MODE_BITS);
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
    if (existing) await attempt("write", name, keepOwnersAndMode(handle, existing));
    await attempt("write", name, handle.sync());
    await attempt("write", name, close());
    await beforeRename();
    signal?.throwIfAborted();
    await attempt("replace", name, rename(temporary.path, toSystem(path) as PathLike));
  } finally {
    signal?.removeEventListener("abort", remove);
    await close();
    remove();
  }
}
