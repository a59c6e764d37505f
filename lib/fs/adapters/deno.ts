import type { Adapter, Descriptors, FileStat, SystemPath } from "../adapter.ts";
import { systemError } from "../errors.ts";
import { linuxDescriptors } from "./linux.ts";
import { CONSTANTS } from "./native/abi.ts";
import { libcCalls } from "./native/calls.ts";
import { nodeAdapter } from "./node.ts";
import { isGranted } from "./permissions.ts";
import { inheritedUmask, probedUmask, reportedUmask } from "./umask.ts";
import { isRuntimeOlder } from "./versions.ts";

interface DirEntry {
  name: string;
}

/** The part of Deno's API that is used, declared here so that the package needs no Deno types. */
declare const Deno: {
  build: { os: string };
  stat(path: string): Promise<FileStat>;
  statSync(path: string): FileStat & { size: number; nlink: number | null };
  lstat(path: string): Promise<FileStat>;
  lstatSync(path: string): FileStat;
  chmod(path: string, mode: number): Promise<void>;
  chmodSync(path: string, mode: number): void;
  chownSync(path: string, uid: number, gid: number): void;
  readDir(path: string): AsyncIterable<DirEntry>;
  readDirSync(path: string): Iterable<DirEntry>;
  realPathSync(path: string): string;
  readLinkSync(path: string): string;
  umask(): number;
};

function text(path: SystemPath): string {
  if (typeof path === "string") return path;
  throw systemError("EILSEQ", "Deno cannot reach a name that is not UTF-8");
}

/** Before 2.7, `node:fs` gives numbers of Deno's own, and `/proc/self/fd` has other files under those. */
function descriptorsByLibc(): Descriptors | undefined {
  const calls = libcCalls();
  return (
    calls &&
    linuxDescriptors({
      open: (path, flags) => calls.open(CONSTANTS.AT_FDCWD, text(path), flags),
      close: (descriptor) => calls.close(descriptor),
    })
  );
}

// Deno rounds an inode even when it is asked for a bigint.
const { inodeSync: _, ...portableCalls } = nodeAdapter;

/** The adapter for Deno. Its own calls take less than half the time of its `node:fs`. */
export const denoAdapter: Adapter = {
  ...portableCalls,
  stat: async (path, follow) => await (follow ? Deno.stat(text(path)) : Deno.lstat(text(path))),
  statSync: (path, follow) => (follow ? Deno.statSync(text(path)) : Deno.lstatSync(text(path))),
  chmod: async (path, mode) => await Deno.chmod(text(path), mode),
  chmodSync: (path, mode) => Deno.chmodSync(text(path), mode),
  chownSync: (path, uid, gid) => Deno.chownSync(text(path), uid, gid),
  umask() {
    if (Deno.build.os === "windows") return 0;
    const umask = reportedUmask() ?? inheritedUmask();
    // Deno.umask() sets the umask for an instant, but unlike the probe it cannot be wrong.
    return umask ?? (!isGranted("sys") && isGranted("write", "/tmp") ? probedUmask("/tmp") : Deno.umask());
  },
  listSync: (path) => Array.from(Deno.readDirSync(text(path)), ({ name }) => name),
  async list(path) {
    // Streaming costs twice as much for each name, so a small directory is read at once. One with a single link is
    // not trusted to be small: that is how overlayfs shows a merged directory, whose size says nothing.
    const { size, nlink } = Deno.statSync(text(path));
    if (size <= 8192 && (nlink ?? 1) > 1) return denoAdapter.listSync(path);
    const names: string[] = [];
    for await (const entry of Deno.readDir(text(path))) names.push(entry.name);
    return names;
  },
  realPathSync: (path) => Deno.realPathSync(text(path)),
  readLinkSync: (path) => Deno.readLinkSync(text(path)),
  descriptors() {
    const descriptors = isRuntimeOlder("2.7") ? descriptorsByLibc() : linuxDescriptors();
    return descriptors && { ...descriptors, stat: (descriptor) => Deno.statSync(descriptors.pathOf(descriptor)) };
  },
};
