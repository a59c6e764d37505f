import type { Adapter, FileStat, SystemPath } from "../adapter.ts";
import { fault } from "../errors.ts";
import { linuxDescriptors } from "./linux.ts";
import { probedUmask, reportedUmask } from "./umask.ts";

/** The part of Deno's API that is used, declared here so that the package needs no Deno types. */
declare const Deno: {
  build: { os: string };
  permissions: { querySync(permission: { name: string; path?: string }): { state: string; partial?: boolean } };
  stat(path: string): Promise<FileStat>;
  statSync(path: string): FileStat & { size: number; nlink: number | null };
  lstat(path: string): Promise<FileStat>;
  lstatSync(path: string): FileStat;
  chmod(path: string, mode: number): Promise<void>;
  chmodSync(path: string, mode: number): void;
  readDir(path: string): AsyncIterable<{ name: string }>;
  readDirSync(path: string): Iterable<{ name: string }>;
  realPathSync(path: string): string;
  umask(): number;
};

function text(path: SystemPath): string {
  if (typeof path === "string") return path;
  throw fault("EILSEQ", "Deno cannot reach a name that is not UTF-8");
}

/** Asks without prompting. */
function isGranted(permission: { name: string; path?: string }): boolean {
  const { state, partial } = Deno.permissions.querySync(permission);
  return state === "granted" && !partial;
}

/** Deno opens `/proc` only under `-A`. */
function isUnrestricted(): boolean {
  return ["read", "write", "net", "env", "run", "ffi", "sys", "import"].every((name) => isGranted({ name }));
}

/** The adapter for Deno. Its own calls take less than half the time of its `node:fs`. */
export const denoAdapter: Adapter = {
  stat: async (path, follow) => await (follow ? Deno.stat(text(path)) : Deno.lstat(text(path))),
  statSync: (path, follow) => (follow ? Deno.statSync(text(path)) : Deno.lstatSync(text(path))),
  chmod: async (path, mode) => await Deno.chmod(text(path), mode),
  chmodSync: (path, mode) => Deno.chmodSync(text(path), mode),
  umask() {
    if (Deno.build.os === "windows") return 0;
    const reported = isUnrestricted() ? reportedUmask() : undefined;
    // Deno.umask() sets the umask for an instant, so it comes last.
    return reported ?? (isGranted({ name: "write", path: "/tmp" }) ? probedUmask("/tmp") : Deno.umask());
  },
  listSync: (path) => Array.from(Deno.readDirSync(text(path)), (entry) => entry.name),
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
  descriptors() {
    const descriptors = isUnrestricted() ? linuxDescriptors() : undefined;
    return descriptors && { ...descriptors, stat: (descriptor) => Deno.statSync(descriptors.pathOf(descriptor)) };
  },
};
