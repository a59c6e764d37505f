// The kernel's rules for whether a user has some rights to a file.
import { EXECUTE_BITS, Mode, Rights, STICKY_BIT } from "../../mode/index.ts";
import type { AclEntry, Adapter } from "../adapter.ts";
import { isProtected } from "../adapters/protections.ts";
import { isDirectory, type Stat } from "../stat.ts";

export interface User {
  readonly uid: number;
  /** All of the user's groups, the primary one first. */
  readonly groups: readonly number[];
}

/** Which of a file's rights apply to a user: those of a class, all as root, or those that its ACL gives. */
export type AccessClass = "user" | "group" | "other" | "root" | "acl";

export interface Verdict {
  readonly as: AccessClass;
  readonly allowed: boolean;
}

export function judge(
  user: User,
  stat: Pick<Stat, "mode" | "uid" | "gid">,
  acl: readonly AclEntry[],
  needed: Rights,
): Verdict {
  const mode = Mode.fromStat(stat);
  const covers = (rights: number): boolean => (rights & needed) === needed;
  if (user.uid === 0) {
    const canExecute = isDirectory(stat.mode) || (mode & EXECUTE_BITS) !== 0;
    return { as: "root", allowed: canExecute || !Rights.has(needed, "execute") };
  }
  if (user.uid === stat.uid) return { as: "user", allowed: covers(Mode.user(mode)) };

  // With an ACL, the group's bits are its mask. If they are all clear, Linux does not look at it.
  const mask = Mode.group(mode);
  const isInGroup = user.groups.includes(stat.gid ?? -1);
  if (acl.length === 0 || mask === 0) {
    return isInGroup ? { as: "group", allowed: covers(mask) } : { as: "other", allowed: covers(Mode.other(mode)) };
  }
  const own = acl.filter(({ kind, id }) => kind === "user" && id === user.uid);
  const ofGroups = acl.filter(({ kind, id }) =>
    kind === "group" ? user.groups.includes(id) : kind === "owning-group" && isInGroup,
  );
  const entries = own.length > 0 ? own : ofGroups;
  if (entries.length === 0) return { as: "other", allowed: covers(Mode.other(mode)) };
  // One entry must give all that is needed: those of two groups do not add up.
  return { as: "acl", allowed: entries.some(({ rights }) => covers(rights & mask)) };
}

/** Linux's `fs.protected_symlinks` keeps even root from following a stranger's link in a directory such as /tmp. */
export function mayFollow(user: User, link: Stat, directory: Stat, adapter: Pick<Adapter, "readAtSync">): boolean {
  const isOpenToAll = (directory.mode & STICKY_BIT) !== 0 && Mode.has(Mode.fromStat(directory), "otherWrite");
  return !isOpenToAll || link.uid === user.uid || link.uid === directory.uid || !isProtected(adapter, "symlinks");
}
