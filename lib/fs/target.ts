// The one file that `readMode`, `chmod` or `copyMode` works on: by its path, or open.
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { System } from "./adapters/system.ts";
import { fileError, systemError } from "./errors.ts";
import { type PathInput, toPath, toSystem } from "./path.ts";
import { isSymlink, statPath, withMode } from "./stat.ts";
import { atOnce, perform, type Steps } from "./steps.ts";
import type { Handle } from "./walk/backend.ts";
import { chooseBackend } from "./walk/choose.ts";

/** A path, or an open file such as Node's `FileHandle`. An object that also has a `path` is a path. */
export type FileInput = PathInput | { readonly fd: number };

export interface Target {
  readonly path: string;
  /** The whole `st_mode`. */
  read(): Steps<number>;
  write(mode: number): Steps<void>;
}

/** A path, or a descriptor. */
export function checkFile(input: FileInput): string | number {
  const isOpen = typeof input === "object" && input && "fd" in input && !("parentPath" in input);
  // A stream that was made from a descriptor has a `path` property too, but its value is `undefined`.
  if (!isOpen || (input as { path?: unknown }).path !== undefined) return toPath(input as PathInput);
  const { fd } = input;
  if (typeof fd === "number" && (fd & 0x7fffffff) === fd) return fd;
  fail("INVALID_INPUT", `Expected the fd of a file that is open, not ${show(fd)}`, input);
}

export function fileTarget(file: string | number, { adapter }: System, follow = true): Target {
  const isOpen = typeof file === "number";
  const path = isOpen ? `/dev/fd/${file}` : file;
  const { fstatSync, fchmodSync } = adapter;
  if (isOpen && fstatSync && fchmodSync) {
    return {
      path,
      read: () => perform(atOnce(() => withMode(fstatSync(file)).mode)),
      write: (mode) => perform(atOnce(() => fchmodSync(file, mode))),
    };
  }
  return {
    path,
    *read() {
      return (yield* statPath(adapter, path, follow || isOpen)).mode;
    },
    write: (mode) =>
      perform({
        sync: () => adapter.chmodSync(toSystem(path), mode),
        async: async () => await adapter.chmod(toSystem(path), mode),
      }),
  };
}

/** The file at `path`, which must be no link. Where the platform allows, it is held so that it cannot become one. */
export function unlinkedTarget(path: string, system: System): Target & { release(): void } {
  // With a slash after its name, the system would follow the link.
  const bare = path.replace(/(?<=[^/])\/+$/, "");
  let handle: Handle;
  try {
    handle = chooseBackend(system).find(bare, false);
  } catch (cause) {
    throw fileError("access", path, cause);
  }
  return {
    path,
    read: () => perform(atOnce(() => handle.currentStat().mode)),
    *write(mode) {
      if (isSymlink(handle.stat.mode)) throw systemError("ELOOP", "it is a symbolic link");
      const pending = handle.chmod(mode);
      if (pending) yield pending;
    },
    release: () => handle.release(),
  };
}
