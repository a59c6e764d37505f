import process from "node:process";
import { defaultAdapter } from "modebits/fs";
import { nativeCalls } from "../../lib/fs/adapters/native/calls.ts";
import { failingWith, runtime } from "./files.ts";

/** The runtime's own calls, with one of them wrapped. A call that is replaced is never passed by for a native one. */
export const portableAdapter = { ...defaultAdapter, statSync: (path, follow) => defaultAdapter.statSync(path, follow) };

/** The `adapter` option for each walk. With none, Bun and Deno make native calls. */
export const WALKS = { default: undefined, portable: portableAdapter };

/** Whether this runtime is one that walks natively, on a system that allows it. */
export const canWalkNatively = runtime !== "node" || Number.parseInt(process.versions.node, 10) >= 26;

export function isNative(adapter) {
  return adapter === undefined && nativeCalls() !== undefined;
}

/** Each function on each walk, as `[title, asyncFunction]`. Its options are the argument at `position`. */
export function formsOf(functions, position = 2) {
  return Object.entries(functions).flatMap(([name, call]) =>
    Object.entries(WALKS).map(([walk, adapter]) => [
      `${name} (${walk})`,
      async (...args) => await call(...args.slice(0, position), { adapter, ...args[position] }),
    ]),
  );
}

/** An adapter that notes each write below `root`, in order, and refuses some. */
export function recordingAdapter(root, writes, failsFor = (_name) => false) {
  const chmodSync = (path, mode) => {
    const name = `${defaultAdapter.realPathSync(path)}`.slice(root.length + 1);
    if (failsFor(name)) failingWith("EPERM")();
    writes.push(`${name} ${mode.toString(8)}`);
    defaultAdapter.chmodSync(path, mode);
  };
  return { ...defaultAdapter, chmodSync };
}

/** Behaves as Node does on Windows: a file is read-only or it is not, and a directory is neither. */
export const windowsAdapter = {
  ...defaultAdapter,
  platform: "win32",
  descriptors: undefined,
  statSync(path, follow) {
    const { mode, dev, ino } = defaultAdapter.statSync(String(path).replaceAll("\\", "/"), follow);
    return { mode: (mode & ~0o7777) | (mode & 0o200 ? 0o666 : 0o444), uid: 0, dev, ino };
  },
  chmodSync(given, mode) {
    const path = String(given).replaceAll("\\", "/");
    const real = defaultAdapter.statSync(path, true).mode;
    if (!(real & 0o040000)) defaultAdapter.chmodSync(path, (real & 0o555) | (mode & 0o200));
  },
  umask: () => 0,
};
