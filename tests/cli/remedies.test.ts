// The kernel judges `why`: follow its first remedy until it allows, then really do the action as that user.
import assert from "node:assert/strict";
import { chmodSync, chownSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import * as fc from "fast-check";
import { modebits } from "../support/command.ts";
import { execute, findProgram, inFolder, runtime } from "../support/files.ts";
import { withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { testUnless } from "../support/test.ts";

/** The advice is the same on every runtime, and on Node 20 each answer costs a run of getfacl. */
const CASES = Number(process.env.RUNS ?? (runtime === "bun" ? 2000 : 150));

/** As `uid:gid`. Root is first. */
const USERS = ["0:0", "5001:5001", "5002:5001", "5003:5003", "5004:5002"];
const ENTRIES = ["", "/dir", "/dir/script", "/dir/program"];

/** The options of `why`, its path, and a command that does the same to `$p`. */
const ACTIONS = [
  ["--read", "/dir/script", 'true <"$p"'],
  ["--write", "/dir/script", 'true >>"$p"'],
  ["--read --write", "/dir/script", 'true <>"$p"'],
  ["--execute", "/dir/script", '"$p"'],
  ["--execute", "/dir/program", '"$p"'],
  ["--read", "/dir", 'true <"$p"'],
  ["--execute", "/dir", 'cd "$p"'],
  ["--write", "/dir", 'true >"$p/new" && rm "$p/new"'],
  ["--write", "/dir/new", 'true >"$p" && rm "$p"'],
];

const anyId = fc.constantFrom(0, 0, 5001, 5002, 5003);
const anyAclEntry = fc.tuple(fc.constantFrom("u", "g"), fc.constantFrom(5001, 5002, 5003, 5004), fc.nat(7));
const anyEntry = fc.record({
  uid: anyId,
  gid: anyId,
  mode: fc.oneof(fc.noBias(fc.nat(0o777)), fc.constantFrom(0o600, 0o644, 0o700, 0o711, 0o755, 0o766, 0o604)),
  acl: fc.oneof(fc.constant([]), fc.array(anyAclEntry, { minLength: 1, maxLength: 4 })),
});
const anyCase = fc.record({
  entries: fc.tuple(...ENTRIES.map(() => anyEntry)),
  user: fc.constantFrom(...USERS),
  action: fc.constantFrom(...ACTIONS),
});

function runAs(user, words, input) {
  const [uid, gid] = user.split(":");
  return execute("setpriv", [`--reuid=${uid}`, `--regid=${gid}`, "--clear-groups", ...words], { input, cwd: "/" })
    .stdout;
}

function makeTrees(cases, program) {
  const acls = [];
  for (const { root, entries } of cases) {
    mkdirSync(join(root, "dir"), { recursive: true });
    writeFileSync(join(root, "dir/script"), "#!/bin/sh\n");
    copyFileSync(program, join(root, "dir/program"));
    for (const [index, { uid, gid, mode, acl }] of entries.entries()) {
      chownSync(root + ENTRIES[index], uid, gid);
      const named = new Map(acl.map(([kind, id, rights]) => [`${kind}:${id}`, rights]));
      const lines = Array.from(named, ([holder, rights]) => `${holder}:${rights}\n`).join("");
      // The mode, which is set next, gives the rest.
      if (lines) acls.push(`# file: ${root}${ENTRIES[index]}\nu::0\ng::${(mode + uid) % 8}\no::0\nm::0\n${lines}\n`);
    }
  }
  assert.equal(execute("setfacl", ["--restore=-"], { input: acls.join("") }).stderr, "");
  for (const { root, entries } of cases) {
    for (const [index, { mode }] of entries.entries()) chmodSync(root + ENTRIES[index], mode);
  }
}

/** The cases whose action really succeeds. */
function tryActions(cases) {
  const lines = USERS.flatMap((user) => {
    const own = cases.filter((each) => each.user === user);
    const script = own.map(({ root, action: [, path, command] }) => `(p=${root}${path}; ${command}) && echo ${root}\n`);
    return runAs(user, ["sh"], script.join("")).split("\n");
  });
  return new Set(lines);
}

/** Every right that the kernel gives to a user whom a case is not about, as `user path right`. Root has them all anyway. */
function rightsOfOthers(cases) {
  const tests = ["readable", "writable", "executable"].flatMap((right) => [
    ",",
    `-${right}`,
    "-printf",
    `%p ${right}\\n`,
  ]);
  const lines = USERS.slice(1).flatMap((user) => {
    const paths = cases.filter((each) => each.user !== user).flatMap(({ root }) => ENTRIES.map((name) => root + name));
    const found = runAs(user, ["find", "-files0-from", "-", "-maxdepth", "0", ...tests.slice(1)], paths.join("\0"));
    return found
      .split("\n")
      .filter(Boolean)
      .map((line) => `${user} ${line}`);
  });
  return new Set(lines);
}

async function ask({ root, user, action: [options, path] }) {
  const { stdout, stderr } = await modebits(["why", "--json", "--user", user, ...options.split(" "), root + path]);
  return JSON.parse(stdout || assert.fail(stderr));
}

/** Follows the remedy that `choose` picks until every case is allowed. Gives the remedies that each case took. */
async function followRemedies(cases, choose) {
  const succeeding = tryActions(cases);
  const taken = new Map(cases.map((each) => [each, []]));
  // Each round mends one of a path's three steps.
  for (let [round, refused] = [0, cases]; refused.length > 0; round++) {
    const answers = [];
    for (const each of refused) answers.push(await ask(each));
    refused = refused.filter((each, index) => {
      const { allowed, remedies } = answers[index];
      const context = JSON.stringify([each, taken.get(each)]);
      if (round === 0) assert.equal(allowed, succeeding.has(each.root), context);
      if (allowed) return false;
      assert.deepEqual([round < 3, remedies[0].affectsOthers], [true, false], context);
      taken.get(each).push(choose(remedies));
      return true;
    });
    const input = refused.map((each) => taken.get(each).at(-1).command).join("\n");
    assert.deepEqual(execute(round % 2 ? "bash" : "sh", ["-e"], { input }), { status: 0, stdout: "", stderr: "" });
  }
  return taken;
}

const STRATEGIES = [
  { name: "first", count: CASES, choose: (remedies) => remedies[0], programs: ["chmod", "chown", "setfacl"] },
  {
    name: "broadest",
    count: Math.ceil(CASES / 3),
    choose: (remedies) => remedies.at(-1),
    programs: ["chmod", "setfacl"],
  },
  {
    name: "group's",
    count: Math.ceil(CASES / 3),
    choose: (remedies) => remedies.find(({ command }) => command.includes("chgrp")) ?? remedies[0],
    programs: ["chgrp", "chmod", "setfacl"],
  },
];

for (const { name, count, choose, programs } of STRATEGIES) {
  testUnless(
    withoutRoot ?? (findProgram("setfacl") ? undefined : "setfacl"),
    `in ${count} cases, the answer is true, the ${name} remedy works, and only one that says so affects others`,
    () =>
      inFolder(async (folder) => {
        chmodSync(folder, 0o755);
        const cases = sample(anyCase, count).map((each, index) => ({ ...each, root: join(folder, `${index}`) }));
        makeTrees(cases, "/bin/true");
        const before = rightsOfOthers(cases);
        assert.ok(before.size > count);

        const taken = await followRemedies(cases, choose);
        const used = new Set([...taken.values()].flat().map(({ command }) => command.split(" ")[0]));
        assert.deepEqual(
          programs.filter((program) => !used.has(program)),
          [],
        );

        const [done, after] = [tryActions(cases), rightsOfOthers(cases)];
        const changed = [...before, ...after].filter((line) => before.has(line) !== after.has(line));
        const affected = new Set(changed.map((line) => line.match(`${folder}/\\d+`)[0]));
        for (const [each, remedies] of taken) {
          const isAnnounced = !affected.has(each.root) || remedies.some(({ affectsOthers }) => affectsOthers);
          assert.deepEqual([done.has(each.root), isAnnounced], [true, true], JSON.stringify([each, remedies]));
        }
        assert.equal(affected.size > 0, name !== "first");
      }),
  );
}
