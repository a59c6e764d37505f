// The directories that the kernel passes through on its way to a file.
import { parentOf } from "../../internal/relative-paths.ts";
import type { Adapter } from "../adapter.ts";
import { lacksCall } from "../adapters/system.ts";
import { errorCode, type FileError, fileError, systemError } from "../errors.ts";
import { fromSystem, join, toSystem } from "../path.ts";
import { isDirectory, isSymlink, type Stat, statPath } from "../stat.ts";
import type { Steps } from "../steps.ts";

/** The calls that a question about access takes. The files need not be on a disk. */
export type FileReader = Pick<Adapter, "statSync" | "realPathSync" | "readLinkSync" | "readAtSync" | "aclsSync"> &
  Partial<Pick<Adapter, "stat">>;

export interface Stop {
  /** An absolute path with all links resolved, except that the stop itself may be a link. */
  readonly path: string;
  readonly stat: Stat;
  /** A directory that is searched; the last link of a path, which is in `directory`; or the file itself. */
  readonly role: "searched" | "followed" | "target";
  readonly directory?: Stat;
}

/**
 * The stops on the way to a file, as far as they could be found. If the way is broken, the error matters only when no
 * earlier stop refuses the user.
 */
export interface Route {
  readonly stops: Stop[];
  readonly error?: FileError;
  /** If only the path's last name is missing, the directory in which that would be made. */
  readonly lackingDirectory?: Stop | undefined;
}

/** As Linux's MAXSYMLINKS. */
export const MOST_LINKS = 40;

/** A path's names, last first. A slash at its end stays as "", since it asks for a directory. */
function splitPath(path: string): string[] {
  return path
    .split("/")
    .filter((name, index, names) => name !== "" || index === names.length - 1)
    .reverse();
}

interface Progress {
  readonly stops: Stop[];
  /** The directory in which the last name is being looked up. */
  lastDirectory?: Stop | undefined;
}

/** Appends a name to a directory's path. It does not use `node:path`, which on Bun garbles a name that is not UTF-8. */
function stepInto(directory: string, name: string): string {
  if (name === "..") return parentOf(directory) || "/";
  return name === "." ? directory : join(directory, name);
}

function* resolve(adapter: FileReader, path: string, progress: Progress): Steps<void> {
  const { stops } = progress;
  if (path === "") throw systemError("ENOENT", "No such file or directory");
  let here = path.startsWith("/") ? "/" : fromSystem(adapter.realPathSync("."));
  let stat = yield* statPath(adapter, here, false);
  let links = 0;
  const names = splitPath(path);
  for (let name = names.pop(); name !== undefined; name = names.pop()) {
    if (!isDirectory(stat.mode)) throw systemError("ENOTDIR", "Not a directory");
    if (name === "") continue;
    if (!stops.some((stop) => stop.path === here)) stops.push({ path: here, stat, role: "searched" });
    progress.lastDirectory = names.some(Boolean) ? undefined : { path: here, stat, role: "target" };
    const next = stepInto(here, name);
    const found = yield* statPath(adapter, next, false);
    if (!isSymlink(found.mode)) {
      [here, stat] = [next, found];
      continue;
    }
    if (++links > MOST_LINKS) throw systemError("ELOOP", "Too many levels of symbolic links");
    if (!names.some(Boolean)) stops.push({ path: next, stat: found, role: "followed", directory: stat });
    const target = fromSystem(adapter.readLinkSync?.(toSystem(next)) ?? lacksCall("readLinkSync"));
    names.push(...splitPath(target));
    if (target.startsWith("/")) [here, stat] = ["/", yield* statPath(adapter, "/", false)];
  }
  stops.push({ path: here, stat, role: "target" });
}

/** A relative path starts at the working directory, whose own ancestors the kernel does not look at. */
export function* routeTo(adapter: FileReader, path: string): Steps<Route> {
  const progress: Progress = { stops: [] };
  try {
    yield* resolve(adapter, path, progress);
    return { stops: progress.stops };
  } catch (cause) {
    const lackingDirectory = errorCode(cause) === "ENOENT" ? progress.lastDirectory : undefined;
    return { stops: progress.stops, error: fileError("access", path, cause), lackingDirectory };
  }
}
