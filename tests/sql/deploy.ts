// Each release runs beside the one before it, on the same rows, while tabs from all releases so far stay open.
import assert from "node:assert/strict";
import { makeApp, RELEASES } from "./deploy-app.ts";
import { recreate } from "./tables.ts";

/** The oracle works on names, with no bits, and calls the renamed flag by its first name. */
const firstName = (name) => (name === "discuss" ? "comment" : name);

/** Rolls the releases out in turn, and gives each kind of thing that went wrong. */
async function rollOut(db, releases) {
  await recreate(db, "users", "id text PRIMARY KEY, roles integer NOT NULL");
  await recreate(db, "documents", "id serial, required integer NOT NULL");
  await db.query("INSERT INTO users VALUES ('member', 0), ('admin', 8), ('veteran', 4), ('newcomer', 0)");
  const holds = { member: [], admin: ["admin"], veteran: ["legacy"], newcomer: [] };
  const requires = new Map();
  const problems = new Set();

  const ask = async (app, path, body = undefined) => {
    const post = { method: "POST", body: JSON.stringify(body), headers: { "content-type": "application/json" } };
    const response = await app.request(path, body && post);
    if (response.ok) return await response.json();
    problems.add("a request failed");
  };
  const checkAccess = async (app, user) => {
    const { sees = [] } = (await ask(app, `/users/${user}`)) ?? {};
    const isAdmin = holds[user].includes("admin");
    for (const [id, name] of requires) {
      const may = isAdmin || holds[user].includes(name);
      if (sees.includes(id) && !may) problems.add("someone gained access");
      // Those who held the retired flag are meant to lose what it gave.
      if (!sees.includes(id) && may && (isAdmin || name !== "legacy")) problems.add("someone lost access");
    }
  };
  /** From a tab that lists `offered`, sets the member's one flag, and makes a document that requires it. */
  const useTab = async (app, offered, name) => {
    const change = { grant: [name], revoke: offered.filter((other) => other !== name) };
    if (await ask(app, "/users/member", change)) {
      holds.member = [...holds.member.filter((held) => !offered.map(firstName).includes(held)), firstName(name)];
    }
    const id = await ask(app, "/documents", { required: [name] });
    if (id) requires.set(id, firstName(name));
  };

  const tabs = new Map();
  for (const [index, release] of releases.entries()) {
    if (release.before) await db.query(release.before);
    const running = releases.slice(Math.max(index - 1, 0), index + 1).map((each) => makeApp(db, each));
    const offered = await ask(running.at(-1), "/offered");
    tabs.set(offered.join(), offered);
    // The new code gives its new flag to new users at once, so the old code meets a bit that it does not know.
    if (
      release.Role.isName("share") &&
      (await ask(running.at(-1), "/users/newcomer", { grant: ["share"], revoke: [] }))
    ) {
      holds.newcomer = ["share"];
    }
    for (const writer of running) {
      for (const tab of tabs.values()) {
        for (const name of tab) {
          await useTab(writer, tab, name);
          for (const reader of running) await checkAccess(reader, "member");
        }
      }
    }
    for (const reader of running) for (const user of Object.keys(holds)) await checkAccess(reader, user);
  }
  return [...problems].sort();
}

export function deploy(test, dialect) {
  if (dialect !== "postgres") return;

  test("a flag is added, renamed and retired under running code, and no request fails or gains access", async (db) => {
    assert.deepEqual(await rollOut(db, RELEASES), []);
  });

  test("each step of that deploy is needed", async (db) => {
    const [start, , offer, , write, stop, retire] = RELEASES;
    for (const [releases, problem] of [
      [[start, offer], "a request failed"],
      [[offer, write], "a request failed"],
      [[write, retire], "someone lost access"],
      [[write, stop, { ...retire, before: undefined }], "someone lost access"],
      [[write, stop, { ...retire, Requirement: retire.Role }], "someone gained access"],
    ]) {
      assert.ok((await rollOut(db, releases)).includes(problem), releases.map(({ step }) => step).join(", "));
    }
  });
}
