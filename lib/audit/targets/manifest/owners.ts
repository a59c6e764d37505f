// The owners in a manifest. Each may be given as a number, as a name, or both ways.
import { type AskedOwners, type IdKind, isId, NAME_KEYS, OWNER_KEYS, toIdOrName } from "../../../internal/owners.ts";
import { show } from "../../../internal/quote.ts";
import type { Keywords } from "./keywords.ts";
import { unescapeName } from "./names.ts";

export type SavedOwners = AskedOwners<string | number>;

/** The number comes first, since it means the same on a system that lacks the name. */
function readOwner(keywords: Keywords, kind: IdKind): string | number | undefined {
  const [id, name] = [keywords.get(kind), keywords.get(NAME_KEYS[kind])];
  return id === undefined ? name && unescapeName(name) : Number(id);
}

/** What is wrong with the owners among a line's keywords, if anything. */
export function findOwnersIssue(keywords: Keywords): string | undefined {
  for (const [key, value] of keywords) {
    const isNumber = key === "uid" || key === "gid";
    if (!OWNER_KEYS.includes(key) || (isNumber ? isId(toIdOrName(value)) : unescapeName(value))) continue;
    return `${show(`${key}=${value}`)} is no ${key.startsWith("u") ? "user" : "group"}`;
  }
  return undefined;
}

/** An entry's own keywords come before those of `/set`, and those before an earlier line for the same path. */
export function readOwners(own: Keywords, defaults: Keywords, earlier: SavedOwners | undefined): SavedOwners {
  const read = (kind: IdKind): SavedOwners[IdKind] =>
    readOwner(own, kind) ?? readOwner(defaults, kind) ?? earlier?.[kind];
  return { uid: read("uid"), gid: read("gid") };
}
