// An archive's entries as the file system of a container, which can be asked what the kernel would allow.
import {
  type ActionOutcome,
  type FileError,
  type FileReader,
  type FileStat,
  fromSystem,
  isFileError,
  join,
  quoteIfNeeded,
  routeTo,
  runSync,
  type SystemPath,
  systemError,
  tryAction,
  type User,
} from "../../../../fs/index.ts";
import { ROOT } from "../../../../internal/owners.ts";
import { ancestorsOf, nameOf, parentOf } from "../../../../internal/relative-paths.ts";
import { bitsOfType, type Rights } from "../../../../mode/index.ts";
import type { ArchiveEntry } from "../entries.ts";
import { cleanPath, UNLISTED_FOLDER } from "../image/file-tree.ts";

/** What Docker and its like put into every container. */
const USUAL_MOUNTS = ["/dev", "/proc", "/sys", "/etc/hostname", "/etc/hosts", "/etc/resolv.conf"];

/** What the files of the image say to an action. It has `outcome` or `broken`. */
export interface Answer {
  readonly outcome?: ActionOutcome;
  /** Why the path leads nowhere. */
  readonly broken?: FileError;
  /** If the answer may be another in a container, the reason. */
  readonly doubt?: string | undefined;
}

export class ContainerFiles {
  /** By their paths, each with a slash at its start. */
  readonly #entries: Map<string, ArchiveEntry>;
  readonly #volumes: ReadonlySet<string>;
  /** Where something else is mounted, the volumes included. */
  readonly #mounts: ReadonlySet<string>;

  /** Takes what `unpackLayers` gives. */
  constructor(entries: readonly ArchiveEntry[], volumes: readonly string[]) {
    this.#entries = new Map(entries.map((entry) => [`/${entry.path}`, entry]));
    this.#volumes = new Set(volumes.map((path) => this.#locate(`/${cleanPath(path)}`)));
    this.#mounts = new Set([...USUAL_MOUNTS.map((path) => this.#locate(path)), ...this.#volumes]);
    // The runtime makes the folders above a volume, if they are missing.
    for (const above of [...this.#volumes].flatMap((path) => [...ancestorsOf(path.slice(1))])) {
      if (!this.#entries.has(`/${above}`)) this.#entries.set(`/${above}`, { ...UNLISTED_FOLDER, path: above });
    }
  }

  /** The entry that an absolute path leads to, for root. */
  find(path: string): ArchiveEntry | undefined {
    const { stops, error } = runSync(routeTo(this.#reader(), path));
    return error ? undefined : this.#entries.get(stops.at(-1)?.path ?? "");
  }

  /** Takes an absolute path. */
  ask(path: string, wanted: Rights, user: User): Answer {
    const isScript = (file: string): boolean => {
      const { content } = this.#entries.get(file) ?? {};
      // A file whose kind could not be told is always a program or a library.
      return typeof content === "string" && content !== "executable" && content !== "library";
    };
    const attempt = (reader: FileReader): Answer => {
      try {
        return { outcome: runSync(tryAction(reader, { path, wanted, user, isScript })) };
      } catch (error) {
        if (isFileError(error)) return { broken: error };
        throw error;
      }
    };
    // The first attempt ends at a mount, unless something refuses the user before that.
    let mount: string | undefined;
    const answer = attempt(
      this.#reader((reached) => {
        if (!this.#mounts.has(reached)) return;
        mount = reached;
        throw systemError("EXDEV", "it is not part of the image");
      }),
    );
    if (mount !== undefined && answer.broken) {
      // A new volume starts as a copy of the image's folder, so that still says something.
      if (this.#volumes.has(mount)) return { ...attempt(this.#reader()), doubt: `${quoteIfNeeded(mount)} is a volume` };
      return { ...answer, doubt: `${quoteIfNeeded(mount)} is mounted into every container` };
    }
    const withAcl = answer.outcome?.explanation.steps.find((step) => this.#entries.get(step.path)?.hasAcl);
    const isDoubtful = withAcl && user.uid !== ROOT;
    return isDoubtful
      ? { ...answer, doubt: `${quoteIfNeeded(withAcl.path)} has an ACL, which not every runtime keeps` }
      : answer;
  }

  /** A path with its links followed, as far as it exists. */
  #locate(path: string): string {
    const entry = this.find(path);
    return entry ? `/${entry.path}` : join(this.#locate(parentOf(path) || "/"), nameOf(path));
  }

  /** `onReach` is told each path before it is looked up. */
  #reader(onReach?: (path: string) => void): FileReader {
    const entryAt = (path: SystemPath): ArchiveEntry => {
      onReach?.(fromSystem(path));
      const entry = this.#entries.get(fromSystem(path));
      if (!entry) throw systemError("ENOENT", "No such file or directory");
      return entry;
    };
    const statSync = (path: SystemPath): FileStat => {
      const { type, mode, uid = -1, gid = -1, names } = entryAt(path);
      return { mode: bitsOfType(type) | mode, uid, gid, nlink: names?.length ?? 1, dev: null, ino: null };
    };
    return {
      statSync,
      realPathSync: () => "/",
      readLinkSync: (path) => entryAt(path).linkTarget ?? "",
    };
  }
}
