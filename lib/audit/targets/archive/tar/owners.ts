// An entry's owners. Its header has a number and a name for each, and a pax record may override any of the four.
import { Buffer } from "node:buffer";
import { memoized } from "../../../../internal/memo.ts";
import { type IdKind, NAME_KEYS, OWNER_KEYS } from "../../../../internal/owners.ts";
import type { NewOwners } from "../../../target.ts";
import type { ArchiveEntry } from "../entries.ts";
import { IDS, readNumber, readOwnerName } from "./header.ts";
import type { Member } from "./members.ts";

/** The entries of an archive share a few names. Each is a copy, since a slice would keep its whole pax header in memory. */
const decodeName = /* @__PURE__ */ memoized((latin1) => Buffer.from(latin1.slice(0, 256), "latin1").toString());

/** An owner that is no number is no reason to refuse an archive, so it is given as -1. */
export function readId({ block, pax }: Member, kind: IdKind): number {
  const id = pax[kind] ? Number(pax[kind]) : readNumber(block, IDS[kind]);
  return Number.isSafeInteger(id) ? id : -1;
}

function readName({ block, pax }: Member, kind: IdKind): string {
  return decodeName(pax[NAME_KEYS[kind]] ?? readOwnerName(block, kind));
}

export function readOwnerNames(member: Member): ArchiveEntry["ownerNames"] {
  return { uid: readName(member, "uid"), gid: readName(member, "gid") };
}

export function findOwnerRecords({ pax, paxHeaders }: Member): ArchiveEntry["ownerRecords"] {
  const keys = OWNER_KEYS.filter((key) => key in pax);
  return keys.length > 0 ? { keys, headers: paxHeaders } : undefined;
}

/** The new values, as Latin-1, of those pax records of an entry that a change of its owners concerns. */
export function findRecordChanges({ ownerRecords }: ArchiveEntry, owners: NewOwners): Map<string, string> {
  const values = owners.flatMap(({ kind, id, name }): [string, string][] => [
    [kind, `${id}`],
    [NAME_KEYS[kind], Buffer.from(name).toString("latin1")],
  ]);
  return new Map(values.filter(([key]) => ownerRecords?.keys.includes(key)));
}
