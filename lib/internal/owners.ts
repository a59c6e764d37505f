// Whom a file belongs to.

/** A file's owner and its group, by their numbers. */
export interface Owners {
  /** The owner. */
  readonly uid: number;
  /** The group. */
  readonly gid: number;
}

/** A change of an entry's owner, its group or both. */
export interface OwnersChange {
  /** Those that it was found with. */
  readonly before: Owners;
  /** Those that it should have. */
  readonly after: Owners;
}

/** The number of the user root, and of its group. */
export const ROOT = 0;

export type IdKind = keyof Owners;

export const ID_KINDS: readonly IdKind[] = ["uid", "gid"];

/** In pax records and in manifests, the key of the name that goes with each number. */
export const NAME_KEYS = { uid: "uname", gid: "gname" } as const;

export const OWNER_KEYS: readonly string[] = ["uid", "gid", "uname", "gname"];

/** What a rule or a manifest asks for. One that is left out stays as it is. */
export type AskedOwners<Id = number> = { readonly [Kind in IdKind]?: Id | undefined };

/** An id has 32 bits, and `chown` takes the very largest number to mean "leave this id as it is". */
export const LARGEST_ID: number = 2 ** 32 - 2;

export function isId(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= LARGEST_ID;
}

/** A number may be written as text. Any other text is a name. */
export function toIdOrName<Given>(given: Given): Given | number {
  return typeof given === "string" && /^\d+$/.test(given) ? Number(given) : given;
}

export function ownersAfter(before: Owners, { uid = before.uid, gid = before.gid }: AskedOwners): Owners {
  return { uid, gid };
}

/** The change that gives an entry the owners that are asked for, if it does not have them. */
export function changeOwners(before: Owners, asked: AskedOwners): OwnersChange | undefined {
  const after = ownersAfter(before, asked);
  return after.uid === before.uid && after.gid === before.gid ? undefined : { before, after };
}

export function formatOwners({ uid, gid }: Owners): string {
  return `${uid}:${gid}`;
}
