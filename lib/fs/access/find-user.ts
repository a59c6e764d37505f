// From a user's name to the ids that the kernel goes by.
import { fail } from "../../internal/error.ts";
import { runForOutput } from "../adapters/programs.ts";
import { quote } from "../quote.ts";
import type { AccessOptions } from "./user.ts";

const NUMBER = /^\d{1,10}$/;

/** A user's ids as the system's own `id` finds them, which also asks a directory service. */
function findUser(name: string): AccessOptions {
  const [uid, gid, groups] = ["-u", "-g", "-G"].map((option) => runForOutput("id", [option, "--", name])?.trim());
  if (uid && gid && groups) return { uid: Number(uid), gid: Number(gid), groups: groups.split(" ").map(Number) };
  if (NUMBER.test(name)) return { uid: Number(name) };
  fail("INVALID_OPTION", `No such user ${quote(name)}, or the program id cannot be run`, name);
}

function findGroup(name: string): number {
  const gid = NUMBER.test(name) ? name : runForOutput("getent", ["group", "--", name])?.split(":")[2];
  if (gid) return Number(gid);
  fail("INVALID_OPTION", `No such group ${quote(name)}, or the program getent cannot be run`, name);
}

/** As with `docker run --user`, `user:group` means that the user has that group and no other. */
export function readUser(text: string): AccessOptions {
  const [, user, group] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  if (user === undefined || group === undefined) return findUser(text);
  return { uid: NUMBER.test(user) ? Number(user) : findUser(user).uid, gid: findGroup(group) };
}
