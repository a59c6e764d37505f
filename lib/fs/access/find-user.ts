// From a user's name to the ids that the kernel goes by.
import { fail } from "../../internal/error.ts";
import { findAccount } from "../accounts.ts";
import { runForOutput } from "../adapters/programs.ts";
import { quote } from "../quote.ts";

/** A user's ids, as far as they are known. */
export interface UserIds {
  readonly uid?: number | undefined;
  readonly gid?: number | undefined;
  readonly groups?: readonly number[] | undefined;
}

const NUMBER = /^\d{1,10}$/;

/** A user's ids as the system's own `id` finds them, which also asks a directory service. */
function findUser(name: string): UserIds {
  const [uid, gid, groups] = ["-u", "-g", "-G"].map((option) => runForOutput("id", [option, "--", name])?.trim());
  if (uid && gid && groups) return { uid: Number(uid), gid: Number(gid), groups: groups.split(" ").map(Number) };
  if (NUMBER.test(name)) return { uid: Number(name) };
  fail("INVALID_OPTION", `No such user ${quote(name)}, or the program id cannot be run`, name);
}

function findGroup(name: string): number {
  const gid = NUMBER.test(name) ? Number(name) : findAccount("gid", name);
  if (gid !== undefined) return gid;
  fail("INVALID_OPTION", `No such group ${quote(name)}, or the program getent cannot be run`, name);
}

/** As with `docker run --user`, `user:group` means that the user has that group and no other. */
export function readUser(text: string): UserIds {
  const [, user, group] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  if (user === undefined || group === undefined) return findUser(text);
  return { uid: NUMBER.test(user) ? Number(user) : findUser(user).uid, gid: findGroup(group) };
}
