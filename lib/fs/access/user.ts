// Whose access is asked about.
import process from "node:process";
import { fileError } from "../errors.ts";
import { type AdapterOptions, checkFileOptions, type OptionKind } from "../options.ts";
import type { User } from "./judge.ts";

/** Whose access to explain. The default is the caller's; with `uid`, the user has only the groups that are given. */
export interface AccessOptions extends AdapterOptions {
  /** The user. */
  readonly uid?: number | undefined;
  /** The primary group. */
  readonly gid?: number | undefined;
  /** The other groups. */
  readonly groups?: readonly number[] | undefined;
}

const isId = (value: unknown): boolean => typeof value === "number" && value >>> 0 === value;
const ID: OptionKind = ["a numeric id", isId];
const IDS: OptionKind = ["a list of numeric ids", (value) => Array.isArray(value) && Array.from(value).every(isId)];

export function resolveUser(options: AccessOptions): User {
  checkFileOptions(options, { uid: ID, gid: ID, groups: IDS });
  const { uid, gid, groups } = options;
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
