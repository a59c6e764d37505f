// Whether the process runs as root.
import { closeSync, fstatSync, openSync, unlinkSync } from "node:fs";
import process from "node:process";
import { RUNTIME } from "../../internal/runtime.ts";
import { isGranted } from "./permissions.ts";

/** The owner of a new, empty file in `folder`, or `undefined` if none can be made there. */
function ownerOfNewFile(folder: string): number | undefined {
  const path = `${folder}/.modebits-user-${crypto.randomUUID()}`;
  let descriptor: number;
  try {
    descriptor = openSync(path, "wx", 0o600);
  } catch {
    return undefined;
  }
  try {
    return fstatSync(descriptor).uid;
  } finally {
    closeSync(descriptor);
    unlinkSync(path);
  }
}

/** Without `--allow-sys`, Deno does not say who the user is. A file is then made for a moment, in /tmp or else in `folder`. */
export function isRoot(folder: string): boolean {
  if (RUNTIME !== "deno" || isGranted("sys")) return process.geteuid?.() === 0;
  const place = ["/tmp", folder].find((each) => isGranted("write", each) && isGranted("read", each));
  return place !== undefined && ownerOfNewFile(place) === 0;
}
