// Whose access is asked about.
import process from "node:process";
import { fail } from "../../internal/error.ts";
import { isId } from "../../internal/owners.ts";
import { fileError } from "../errors.ts";
import { type AdapterOptions, checkFileOptions, type OptionKind } from "../options.ts";
import { readUser } from "./find-user.ts";
import type { User } from "./judge.ts";

/** Whose access to explain. The default is the caller's; with `uid`, the user has only the groups that are given. */
export interface AccessOptions extends AdapterOptions {
  /** A name or a number, whose groups are looked up; or `user:group`, for a user who has only that group. */
  readonly user?: string | undefined;
  /** The user, in place of `user`. */
  readonly uid?: number | undefined;
  /** The primary group. */
  readonly gid?: number | undefined;
  /** The other groups. */
  readonly groups?: readonly number[] | undefined;
}

const ID: OptionKind = ["a numeric id", isId];
const IDS: OptionKind = ["a list of numeric ids", (value) => Array.isArray(value) && Array.from(value).every(isId)];

export const USER: OptionKind = ["a name, a number or uid:gid, as text", (value) => typeof value === "string"];

export function resolveUser(options: AccessOptions): User {
  checkFileOptions(options, { user: USER, uid: ID, gid: ID, groups: IDS });
  const { user } = options;
  if (user !== undefined && (options.uid ?? options.gid ?? options.groups) !== undefined) {
    fail("INVALID_OPTION", "Expected either user, or uid with gid and groups, but not both", options);
  }
  const { uid, gid, groups } = user === undefined ? options : readUser(user);
  if (uid !== undefined) return { uid, groups: [...(gid === undefined ? [] : [gid]), ...(groups ?? [])] };
  try {
    return {
      uid: process.geteuid?.() ?? -1,
      groups: [gid ?? process.getegid?.() ?? -1, ...(groups ?? process.getgroups?.() ?? [])],
    };
  } catch (cause) {
    throw fileError("read the user of", "this process", cause);
  }
}
