// Whom a container runs as. This follows Docker and runc, which read the image's own etc/passwd and etc/group.
import type { User } from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import { type IdKind, isId, ROOT, toIdOrName } from "../../../../internal/owners.ts";
import { printable, show } from "../../../../internal/quote.ts";
import { ACCOUNT_LISTS, type Account, readAccounts } from "../accounts.ts";
import type { ContainerFiles } from "./files.ts";

/** Why a user's ids are not known. */
export interface UnknownUser {
  /** The list that should have the name. */
  readonly path: string;
  readonly reason: string;
  readonly doubt?: string | undefined;
}

export class ContainerAccounts {
  /** A list is `undefined` if it is there, but its text was not kept. */
  readonly #lists: Record<IdKind, readonly Account[] | undefined>;

  constructor(files: ContainerFiles) {
    const read = (kind: IdKind): Account[] | undefined => {
      const { text } = files.find(`/${ACCOUNT_LISTS[kind]}`) ?? { text: "" };
      return text === undefined ? undefined : readAccounts(text);
    };
    this.#lists = { uid: read("uid"), gid: read("gid") };
  }

  /** It is safe to print. A number that has no name stays a number. */
  nameOf(kind: IdKind, id: number): string {
    return printable(this.#find(kind, id)?.name ?? (id === ROOT ? "root" : `${id}`));
  }

  /** Takes `user` or `user:group`, each a name or a number. A number that is in no list has the group 0. */
  findUser(text: string): User | UnknownUser {
    const [userText, groupText] = text.split(":");
    const [user, group] = [toIdOrName(userText || ROOT), toIdOrName(groupText || undefined)];
    const account = this.#find("uid", user);
    const uid = account?.id ?? user;
    if (!isId(uid) || (group === undefined && !this.#lists.uid)) return this.#explain("uid", user);
    if (group !== undefined) {
      const gid = this.#find("gid", group)?.id ?? group;
      return isId(gid) ? { uid, groups: [gid] } : this.#explain("gid", group);
    }
    if (!account) return { uid, groups: [ROOT] };
    const joined = this.#lists.gid?.filter(({ next }) => next.split(",").includes(account.name));
    return joined ? { uid, groups: [Number(account.next), ...joined.map(({ id }) => id)] } : this.#explain("gid", user);
  }

  /** As `findUser`, for a user whom the caller has asked for. Root is known even where no list has it. */
  requireUser(text: string): User {
    const user = this.findUser(text.replace(/(?<=^|:)root(?=:|$)/g, `${ROOT}`));
    if ("uid" in user) return user;
    return fail("INVALID_OPTION", `Cannot answer for ${show(text)}: ${user.reason}; give it as uid:gid`, text);
  }

  #find(kind: IdKind, given: string | number): Account | undefined {
    return this.#lists[kind]?.find(({ name, id }) => given === name || given === id);
  }

  #explain(kind: IdKind, given: string | number): UnknownUser {
    const path = ACCOUNT_LISTS[kind];
    if (this.#lists[kind])
      return { path, reason: `/${path} has no ${kind === "uid" ? "user" : "group"} ${show(given)}` };
    return { path, reason: `/${path} was not read`, doubt: "it leads to a file of another name, or is very large" };
  }
}
