// On a file with an ACL, the group's bits of the mode are a mask: the most that any named user or any group gets.
import { Mode, Rights } from "../../mode/index.ts";
import { groupName, userName } from "../accounts.ts";
import type { AclEntry } from "../adapter.ts";

function rightsUnder(mode: Mode, { kind, rights }: AclEntry): Rights {
  // With an empty mask Linux does not look at the ACL, so those whom it names count as others.
  if (Rights.isEmpty(Mode.group(mode)) && kind !== "owning-group") return Mode.other(mode);
  return Rights.intersection(Rights.fromBits(rights), Mode.group(mode));
}

function describeHolder({ kind, id }: AclEntry): string {
  if (kind === "owning-group") return "its own group";
  return kind === "user" ? `user ${userName(id)}` : `group ${groupName(id)}`;
}

/** `read and write` */
export function describeRights(rights: Rights): string {
  const names = Rights.toNames(rights);
  return names.length === 3 ? "read, write and execute" : names.join(" and ");
}

/** What a change of mode does to each holder in an ACL, such as `user www-data loses write`. */
export function describeMaskChange(acl: readonly AclEntry[], before: Mode, after: Mode): string[] {
  return acl.flatMap((entry) => {
    const [had, has] = [rightsUnder(before, entry), rightsUnder(after, entry)];
    const changes = Object.entries({ gains: Rights.difference(has, had), loses: Rights.difference(had, has) });
    return changes
      .filter(([, rights]) => !Rights.isEmpty(rights))
      .map(([verb, rights]) => `${describeHolder(entry)} ${verb} ${describeRights(rights)}`);
  });
}
