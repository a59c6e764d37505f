// The users and groups of an archive. A system has its own lists of them; anywhere else only root is known.

import { lazy } from "../../../internal/memo.ts";
import { type IdKind, isId } from "../../../internal/owners.ts";
import type { NamingAccounts } from "../../owners/accounts.ts";
import type { ArchiveEntry } from "./entries.ts";

export const ACCOUNT_LISTS: Record<IdKind, string> = { uid: "etc/passwd", gid: "etc/group" };

export function isAccountList(path: string): boolean {
  return /(^|\/)etc\/(passwd|group)$/.test(path);
}

/** A line of either list. Each starts with `name:password:number:`. */
export interface Account {
  readonly name: string;
  readonly id: number;
  /** The field after those: a user's group, or a group's members. */
  readonly next: string;
}

export function readAccounts(text: string): Account[] {
  const lines = text.matchAll(/^([^:#\s][^:\n]*):[^:\n]*:(\d+):([^:\r\n]*)/gm);
  return Array.from(lines, ([, name = "", id, next = ""]) => ({ name, id: Number(id), next })).filter(({ id }) =>
    isId(id),
  );
}

/** As for the C library, the first line that fits counts. */
function readList(text: string): { readonly ids: Map<string, number>; readonly names: Map<number, string> } {
  const lastFirst = readAccounts(`${text}\nroot::0:`)
    .map(({ name, id }) => [name, id] as const)
    .reverse();
  return { ids: new Map(lastFirst), names: new Map(lastFirst.map(([name, id]) => [id, name])) };
}

/** `top` is what a system's paths start with, or `undefined` for a package. */
export function archiveAccounts(entries: readonly ArchiveEntry[], top: string | undefined): NamingAccounts {
  const read = (kind: IdKind): ReturnType<typeof readList> => {
    const list = top === undefined ? undefined : entries.findLast(({ path }) => path === top + ACCOUNT_LISTS[kind]);
    return readList(list?.text ?? "");
  };
  const lists = { uid: lazy(() => read("uid")), gid: lazy(() => read("gid")) };
  return {
    idOf: (kind, name) => lists[kind]().ids.get(name),
    nameOf: (kind, id) => lists[kind]().names.get(id),
    whereNot: (kind) =>
      top === undefined
        ? "in an archive that is not a system, where only root is known: give the number"
        : `in the archive's ${ACCOUNT_LISTS[kind]}`,
  };
}
