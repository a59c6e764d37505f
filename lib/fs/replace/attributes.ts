// Giving a new file all that says who may use the old one: its owners, its mode, its ACL and its extended attributes.
import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import type { FileStat, SystemPath } from "../adapter.ts";
import { runForOutput } from "../adapters/programs.ts";
import { runtimeAdapter } from "../adapters/runtime.ts";
import { errorCode, systemError } from "../errors.ts";
import { isSymlink } from "../stat.ts";
import type { Temporary } from "./temporary.ts";

/** Whether it was allowed. */
async function tryChown(handle: FileHandle, uid: number, gid: number): Promise<boolean> {
  try {
    await handle.chown(uid, gid);
    return true;
  } catch (cause) {
    if (!["EPERM", "EINVAL"].includes(errorCode(cause))) throw cause;
    return false;
  }
}

/** Only root may give a file away, so anyone else becomes its owner. Another group would let in other people. */
export async function copyOwners({ uid, gid }: Stats, to: FileHandle): Promise<void> {
  const own = await to.stat();
  if (own.gid !== gid && !(await tryChown(to, own.uid, gid))) {
    throw systemError("EPERM", `the new file could not keep its group ${gid}, which you are not in`);
  }
  if (own.uid !== uid) await tryChown(to, uid, gid);
}

/**
 * Copies the mode, the ACL and the extended attributes, and takes off any ACL that `to` has from its folder. No runtime has
 * calls for that, so it takes GNU's `cp`. False if that cannot be done here.
 */
export async function copyAttributes(from: SystemPath, to: Temporary): Promise<boolean> {
  const descriptors = runtimeAdapter.descriptors?.();
  if (!descriptors || !runForOutput("cp", ["--version"])?.includes("GNU coreutils")) return false;
  const { dev, ino } = await to.handle.stat();
  // `cp` is given the paths of descriptors, which no other user can make lead elsewhere.
  const opened: number[] = [];
  try {
    for (const path of [from, to.path as SystemPath]) opened.push(descriptors.open(path, false));
    const [old, fresh] = opened.map(descriptors.stat) as [FileStat, FileStat];
    if (fresh.dev !== dev || fresh.ino !== ino || isSymlink(old.mode ?? 0)) {
      throw systemError("ESTALE", "another program replaced it");
    }
    const args = ["--attributes-only", "--preserve=mode,xattr", ...opened.map(descriptors.pathOf)];
    return runForOutput("cp", args) !== undefined && (await to.handle.stat()).mode === old.mode;
  } finally {
    for (const descriptor of opened) descriptors.close(descriptor);
  }
}
