import assert from "node:assert/strict";
import { Permission, permissionsIn } from "../../docs/examples/discord.ts";
import { arbitraryServer, questionsOf } from "../support/discord.ts";
import { sample } from "../support/property.ts";
import { slowTest } from "../support/test.ts";

slowTest("the recipe for Discord agrees with discord.js's permissionsFor on 3,000 servers", () => {
  const servers = [0, 3, 12].flatMap((roles) => sample(arbitraryServer(roles), 1000));
  const counts = { everything: 0, overridden: 0 };
  for (const { ours, theirs } of servers.flatMap(questionsOf)) {
    const [channel, member] = theirs;
    const expected = channel.permissionsFor(member).bitfield;
    assert.equal(permissionsIn(...ours), expected);
    if (expected === Permission.all) counts.everything++;
    else if (expected !== member.permissions.bitfield) counts.overridden++;
  }
  assert.ok(counts.everything > 1000 && counts.overridden > 10_000, JSON.stringify(counts));
});
