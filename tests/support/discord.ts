// Generated Discord servers, both in discord.js's cache and in the form that the recipe takes. Nothing logs in.
import { ChannelType, Client, Guild, OverwriteType, PermissionFlagsBits } from "discord.js";
import * as fc from "fast-check";
import { Permission } from "../../docs/examples/discord.ts";

const { Administrator } = PermissionFlagsBits;

/** Any bits, those that Discord has yet to name too. Few are an administrator's, which would hide all else. */
const arbitraryBits = fc
  .tuple(fc.bigInt(0n, 2n ** 56n - 1n), fc.bigInt(0n, 2n ** 56n - 1n), fc.nat(24))
  .map(([a, b, lot]) => ((a & b & ~Administrator) | (lot === 12 ? Administrator : 0n)).toString());

const idsFrom = (first, count) => Array.from({ length: count }, (_, index) => `${10n ** 17n + BigInt(first + index)}`);

/** Servers as Discord's gateway sends them, with so many roles, and four members and two channels. */
export function arbitraryServer(roleCount) {
  const [[id, stranger], roleIds, userIds] = [idsFrom(0, 2), idsFrom(100, roleCount), idsFrom(1000, 4)];
  const each = (ids, make) => fc.tuple(...ids.map((one) => fc.record({ id: fc.constant(one), ...make(one) })));
  const someRoles = fc.subarray(roleIds, { maxLength: Math.min(roleCount, 6) });
  const typeFor = (one) => fc.constant(userIds.includes(one) ? OverwriteType.Member : OverwriteType.Role);
  const overwrites = fc
    .tuple(someRoles, fc.subarray([id, ...userIds]))
    .chain((ids) => each(ids.flat(), (one) => ({ type: typeFor(one), allow: arbitraryBits, deny: arbitraryBits })));
  return fc.record({
    id: fc.constant(id),
    owner_id: fc.constantFrom(stranger, stranger, stranger, userIds[0]),
    roles: each([id, ...roleIds], () => ({ permissions: arbitraryBits })),
    members: fc.tuple(...userIds.map((user) => fc.record({ user: fc.constant({ id: user }), roles: someRoles }))),
    channels: each(idsFrom(2000, 2), () => ({
      type: fc.constant(ChannelType.GuildText),
      permission_overwrites: overwrites,
    })),
  });
}

/** For each member in each channel: discord.js's two objects, and the arguments of `permissionsIn`. */
export function questionsOf(data) {
  // Its constructor is private in the types alone. It is what reads a server from the gateway.
  const guild = Reflect.construct(Guild, [new Client({ intents: [] }), data]);
  const read = (text) => Permission.fromBits(text, { unknown: "keep" });
  const roles = new Map(data.roles.map(({ id, permissions }) => [id, read(permissions)]));
  const server = { id: data.id, ownerId: data.owner_id, roles };
  const questions = data.channels.flatMap((channel) => {
    const overwrites = new Map(
      channel.permission_overwrites.map(({ id, allow, deny }) => [id, { allow: read(allow), deny: read(deny) }]),
    );
    return data.members.map(({ user, roles }) => ({
      theirs: [guild.channels.cache.get(channel.id), guild.members.cache.get(user.id)],
      ours: [server, overwrites, { id: user.id, roles }],
    }));
  });
  // This stops the client's timers, and leaves its cache.
  guild.client.destroy();
  return questions;
}
