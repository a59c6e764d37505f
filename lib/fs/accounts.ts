// The names of users and groups, as the system's own programs find them. Those also ask a directory service.
import { checkCount } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { memoized } from "../internal/memo.ts";
import type { IdKind } from "../internal/owners.ts";
import { printable, show } from "../internal/quote.ts";
import { runForOutput } from "./adapters/programs.ts";

const findUserName = /* @__PURE__ */ memoized((uid) => runForOutput("id", ["-nu", "--", uid])?.trim() || uid);
const findGroupName = /* @__PURE__ */ memoized(
  (gid) => runForOutput("getent", ["group", "--", gid])?.split(":")[0] || gid,
);

/** The number of the user or the group of that name. It is `undefined` too if `id` or `getent` cannot be run. */
export function findAccount(kind: IdKind, name: string): number | undefined {
  const id =
    kind === "uid"
      ? runForOutput("id", ["-u", "--", name])
      : runForOutput("getent", ["group", "--", name])?.split(":")[2];
  return id ? Number(id) : undefined;
}

function checkId(id: unknown): string {
  return Number.isInteger(id) ? `${id}` : fail("INVALID_INPUT", `Expected a numeric id, not ${show(id)}`, id);
}

/**
 * A user's name, safe to print in a terminal. It is the number if the user has no name, or if the program `id` cannot be run.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { userName } from "modebits/fs";
 *
 * assert.equal(userName(0), "root");
 * ```
 */
export function userName(uid: number): string {
  checkCount(arguments, 1);
  return printable(findUserName(checkId(uid)));
}

/** As {@linkcode userName}, for a group. It runs the program `getent`. */
export function groupName(gid: number): string {
  checkCount(arguments, 1);
  return printable(findGroupName(checkId(gid)));
}
