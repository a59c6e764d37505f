// What a member may do in a channel, by Discord's rules.
import { PermissionFlagsBits } from "discord-api-types/v10";
import { applyOverrides, bigFlagsFromEnum, type FlagsOf, type Override } from "modebits";

export const Permission = bigFlagsFromEnum(PermissionFlagsBits);
type Permission = FlagsOf<typeof Permission>;

interface Server {
  /** Also the id of the role that everyone has. */
  id: string;
  ownerId: string;
  roles: Map<string, Permission>;
}

/** A channel's overwrites, by the id of their role or member. */
type Overwrites = Map<string, { allow: Permission; deny: Permission }>;

export function permissionsIn(
  server: Server,
  channel: Overwrites,
  member: { id: string; roles: string[] },
): Permission {
  if (member.id === server.ownerId) return Permission.all;
  let granted = server.roles.get(server.id) ?? Permission.none;
  for (const id of member.roles) granted = Permission.union(granted, server.roles.get(id) ?? Permission.none);

  // There are three levels: everyone, the member's roles, and the member. Within each, an allow beats a deny.
  const overrides: Override<typeof Permission>[] = [];
  for (const ids of [[server.id], member.roles, [member.id]]) {
    const level = ids.map((id) => channel.get(id));
    for (const overwrite of level) if (overwrite) overrides.push({ deny: overwrite.deny });
    for (const overwrite of level) if (overwrite) overrides.push({ allow: overwrite.allow });
  }
  return applyOverrides(Permission, granted, overrides, { bypass: "Administrator" });
}
