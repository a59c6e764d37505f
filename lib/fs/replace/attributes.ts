// Giving a new file all that says who may use the old one: its owners, its mode, its ACL and its extended attributes.
import type { PathLike, Stats } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import process from "node:process";
import { runForOutput, runOnFiles } from "../adapters/programs.ts";
import { errorCode, systemError } from "../errors.ts";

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
export async function copyAttributes(from: PathLike, to: FileHandle): Promise<boolean> {
  if (process.platform !== "linux" || !runForOutput("cp", ["--version"])?.includes("GNU coreutils")) return false;
  const source = await open(from);
  try {
    // By their descriptors, which no other user can make lead elsewhere.
    const args = ["--attributes-only", "--preserve=mode,xattr", "/dev/stdin", "/dev/stdout"];
    return runOnFiles("cp", args, source.fd, to.fd) && (await to.stat()).mode === (await source.stat()).mode;
  } finally {
    await source.close();
  }
}
