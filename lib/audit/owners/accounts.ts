// From the names of users and groups to their numbers, in the place where the files live.
import { findAccount } from "../../fs/index.ts";
import { type ErrorCode, fail } from "../../internal/error.ts";
import { type AskedOwners, type IdKind, toIdOrName } from "../../internal/owners.ts";
import { show } from "../../internal/quote.ts";

export interface Accounts {
  idOf(kind: IdKind, name: string): number | undefined;
  /** Completes "there is no user …". */
  whereNot(kind: IdKind): string;
}

/** For a place that keeps a name beside each number. */
export interface NamingAccounts extends Accounts {
  nameOf(kind: IdKind, id: number): string | undefined;
}

/** Each name is looked up once in a job, since that runs a program. */
export function systemAccounts(): Accounts {
  const known = { uid: new Map<string, number | undefined>(), gid: new Map<string, number | undefined>() };
  return {
    idOf(kind, name) {
      if (!known[kind].has(name)) known[kind].set(name, name === "root" ? 0 : findAccount(kind, name));
      return known[kind].get(name);
    },
    whereNot: (kind) => `on this system, or the program ${kind === "uid" ? "id" : "getent"} cannot be run`,
  };
}

/** Throws for a name that is not known. `source` says what has the name, and completes "Cannot use …". */
export function toIds(
  asked: AskedOwners<string | number>,
  accounts: Accounts,
  source: string,
  code: ErrorCode,
): AskedOwners {
  const toId = (kind: IdKind): number | undefined => {
    const given = toIdOrName(asked[kind]);
    if (typeof given !== "string") return given;
    const id = accounts.idOf(kind, given);
    if (id !== undefined) return id;
    const account = `${kind === "uid" ? "user" : "group"} ${show(given)}`;
    fail(code, `Cannot use ${source}: there is no ${account} ${accounts.whereNot(kind)}`, given);
  };
  return { uid: toId("uid"), gid: toId("gid") };
}
