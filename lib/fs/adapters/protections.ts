import type { Adapter } from "../adapter.ts";
import { isUnrestricted } from "./permissions.ts";

/** Whether Linux's setting `fs.protected_symlinks` or `fs.protected_hardlinks` is on. If it cannot be read, it counts as off. */
export function isProtected(adapter: Pick<Adapter, "readAtSync">, links: "symlinks" | "hardlinks"): boolean {
  try {
    return isUnrestricted() && adapter.readAtSync?.(`/proc/sys/fs/protected_${links}`, 0, 1)[0] === "1".charCodeAt(0);
  } catch {
    return false;
  }
}
