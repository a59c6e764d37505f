// What a member may do in a channel, against discord.js's `permissionsFor`. Each side starts from a cache that is filled.
import assert from "node:assert/strict";
import { applyOverrides } from "modebits";
import { Permission, permissionsIn } from "../../docs/examples/discord.ts";
import { arbitraryServer, questionsOf } from "../../tests/support/discord.ts";
import { sample } from "../../tests/support/property.ts";
import { race } from "./race.js";
import { report } from "./report.js";

const REPEATS = 50;
const questions = sample(arbitraryServer(25), 128)
  .flatMap(questionsOf)
  .filter(({ ours: [server, , member] }) => member.id !== server.ownerId);

/** The union of the member's roles, and of those roles' overwrites, with no checks. */
function gather(server, channel, member) {
  let [granted, allow, deny] = [server.roles.get(server.id), 0n, 0n];
  for (const id of member.roles) {
    granted |= server.roles.get(id);
    const overwrite = channel.get(id);
    if (!overwrite) continue;
    allow |= overwrite.allow;
    deny |= overwrite.deny;
  }
  return { granted, everyone: channel.get(server.id), roles: { allow, deny }, own: channel.get(member.id) };
}

/** The least that any code must do: bare operators, and no checks. */
function bare(server, channel, member) {
  const { granted, everyone, roles, own } = gather(server, channel, member);
  if (granted & Permission.flags.Administrator) return Permission.all;
  const after = (held, overwrite) => (overwrite ? (held & ~overwrite.deny) | overwrite.allow : held);
  return after(after(after(granted, everyone), roles), own);
}

for (const question of questions) {
  const { granted, everyone, roles, own } = gather(...question.ours);
  const overrides = [everyone, roles, own].map((each) => (each ? { ...each, deny: each.deny & ~each.allow } : null));
  question.gathered = { granted, overrides };
}

const expected = questions.map(({ theirs: [channel, member] }) => channel.permissionsFor(member).bitfield);
const askAll = (ask) => {
  assert.deepEqual(questions.map(ask), expected);
  const answers = [...expected];
  return () => {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (let index = 0; index < questions.length; index++) answers[index] = ask(questions[index]);
    }
  };
};
const { peer, ...times } = await race(
  {
    peer: askAll(({ theirs }) => theirs[0].permissionsFor(theirs[1]).bitfield),
    "the recipe": askAll(({ ours }) => permissionsIn(ours[0], ours[1], ours[2])),
    "applyOverrides alone": askAll(({ gathered }) =>
      applyOverrides(Permission, gathered.granted, gathered.overrides, { bypass: "Administrator" }),
    ),
    "bare bigints": askAll(({ ours }) => bare(ours[0], ours[1], ours[2])),
  },
  [],
  { rounds: 21 },
);
const each = (time) => `${((time * 1000) / REPEATS / questions.length).toFixed(2)} µs`;
for (const [name, time] of Object.entries(times)) {
  const target = name === "the recipe" ? { atLeast: 5 } : {};
  report(`${name}, speed`, peer / time, "× discord.js", target, `${each(time)} against ${each(peer)}`);
}
