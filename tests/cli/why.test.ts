// What `why` answers and advises, in the cases that people meet.
import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { defaultAdapter, explainAccess, explainAction } from "modebits/fs";
import { modebits } from "../support/command.ts";
import { execute, failingWith, findProgram, inFolder, runtime } from "../support/files.ts";
import { NOBODY, withoutRoot } from "../support/programs.ts";
import { shell } from "../support/shell.ts";
import { testUnless } from "../support/test.ts";

/** `body` gets `why(...args)`, which asks about nobody and gives the JSON, and `sh(script)`. */
function testWhy(name, body) {
  testUnless(withoutRoot ?? (findProgram("setfacl") ? undefined : "setfacl"), name, () =>
    inFolder((cwd) => {
      chmodSync(cwd, 0o755);
      const why = async (...args) => {
        const user = args.includes("--user") ? [] : ["--user", "nobody"];
        const { status, stdout, stderr } = await modebits(["why", "--json", ...user, ...args], { cwd });
        const result = JSON.parse(stdout || assert.fail(stderr));
        assert.equal(status, result.allowed ? 0 : 1);
        const advice = result.remedies.map(({ command, affectsOthers }) => `${affectsOthers ? "! " : ""}${command}`);
        return { ...result, advice: advice.map((line) => line.replaceAll(`${cwd}/`, "")) };
      };
      return body(why, (script) => shell(cwd, script), cwd);
    }),
  );
}

testWhy("the text has each step with its owners' names, and each remedy with who else gains", async (_why, sh, cwd) => {
  sh("text 'my keys/a'; chmod 600 'my keys/a'");
  const { stdout } = await modebits(["why", "--user", "nobody", "my keys/a"], { cwd });
  assert.match(
    stdout,
    /^\/ +rwxr-xr-x +root:root +as other +needs execute +ok\n.*my keys\/a' +rw------- .* refused\n/s,
  );
  assert.deepEqual(stdout.replaceAll(cwd, "").split("\n").slice(-5), [
    "Refused at '/my keys/a', where nobody lacks read. To let it pass, run one of:",
    `  setfacl -m u:${NOBODY}:r '/my keys/a'  # gives nobody else anything`,
    `  chgrp ${NOBODY} '/my keys/a' && chmod g+r '/my keys/a'  # the group nogroup gains read`,
    "  chmod o+r '/my keys/a'  # every other user gains read",
    "",
  ]);
  for (const args of [
    [],
    ["gone"],
    ["--write", "gone/new"],
    ["--user", "no such user", "."],
    ["--user", "0:no such", "."],
    ["--user", "0:", "."],
  ]) {
    assert.equal((await modebits(["why", ...args], { cwd })).status, 2, `${args}`);
  }
});

testWhy("a script gets the same steps and remedies", async (why, sh, cwd) => {
  sh("script run; chmod 711 run");
  const { steps, remedies, verdict } = await explainAction(join(cwd, "run"), "execute", { user: "nobody" });
  const printed = await why("--execute", "run");
  assert.deepEqual(
    [steps, remedies.map(({ command }) => command)],
    [printed.steps, printed.remedies.map(({ command }) => command)],
  );
  assert.match(verdict, /run, where nobody lacks read\.$/);
  await assert.rejects(explainAction(cwd, []), { code: "INVALID_INPUT" });
});

testWhy("what root has left in the user's own folder is given to them, unless it has other names", async (why, sh) => {
  sh(`text home/log home/locked home/linked; chmod 444 home/locked; ln home/linked other; chown ${NOBODY} home`);
  assert.deepEqual((await why("--write", "home/log")).advice, [
    `chown ${NOBODY} home/log`,
    `setfacl -m u:${NOBODY}:rw home/log`,
    `! chgrp ${NOBODY} home/log && chmod g+w home/log`,
    "! chmod o+w home/log",
  ]);
  assert.equal((await why("--write", "home/locked")).advice[0], `chown ${NOBODY} home/locked && chmod u+w home/locked`);
  assert.match((await why("--write", "home/linked")).advice[0], /^setfacl/);
});

testWhy(
  "the user's group gets no more than the user needs, and nothing privileged changes hands",
  async (why, sh, cwd) => {
    sh("text log; chown 0:1 log; chmod 660 log");
    assert.equal((await why("log")).advice[1], `! chmod g-w log && chgrp ${NOBODY} log`);
    assert.match(
      (await modebits(["why", "--user", "nobody", "log"], { cwd })).stdout,
      /# the group nogroup gains read; the group daemon loses read and write\n/,
    );
    sh(`mkdir home; cd home; for name in plain setuid capable linked; do cp /bin/true $name; chmod 700 $name; done
    chmod u+s setuid; setcap cap_net_raw+ep capable; ln linked other; chown ${NOBODY} .`);
    const programsFor = async (name) =>
      (await why("--execute", `home/${name}`)).remedies.map(({ command }) => command.split(" ")[0]);
    assert.deepEqual(await programsFor("plain"), ["chown", "setfacl", "chgrp", "chmod"]);
    for (const name of ["setuid", "capable", "linked"]) assert.deepEqual(await programsFor(name), ["setfacl", "chmod"]);
  },
);

testWhy("explainAccess takes a name, and finds that user's groups", async (_why, sh, cwd) => {
  sh("text a; chown 0:1 a; chmod 640 a");
  const ask = async (options) => (await explainAccess(join(cwd, "a"), "read", options)).steps.at(-1).as;
  assert.deepEqual(
    [await ask({ user: "daemon" }), await ask({ user: "nobody" }), await ask({ user: "nobody:daemon" })],
    ["group", "other", "group"],
  );
  await assert.rejects(ask({ user: "no such" }), { code: "INVALID_OPTION", message: /No such user 'no such'/ });
  await assert.rejects(ask({ user: "daemon", gid: 0 }), { code: "INVALID_OPTION", message: /not both/ });
});

testWhy("a right that the mask hides from a third user stays hidden", async (why, sh, cwd) => {
  sh(`text a b c; setfacl -m u:5001:rw,m::r a; setfacl -m u:daemon:rw,u:nobody:rw,m::r b; setfacl -m u:5001:rw,m::- c`);
  assert.deepEqual((await why("--write", "a")).advice, [`setfacl -m u:${NOBODY}:rw,u:5001:r,m::rw a`, "! chmod o+w a"]);
  assert.deepEqual((await why("--write", "b")).advice, [`setfacl -m u:${NOBODY}:rw,u:1:r,m::rw b`, "! chmod g+w b"]);
  assert.match(
    (await modebits(["why", "--user=nobody", "--write", "b"], { cwd })).stdout,
    /b {2}# user daemon gains write\n/,
  );
  assert.equal((await why("--write", "c")).advice[0], `setfacl -x u:5001 -m u:${NOBODY}:rw,g::-,m::rw c`);

  const adapter = { ...defaultAdapter, aclsSync: undefined };
  assert.match(
    (await modebits(["why", "--user=nobody", "--write", "a"], { cwd, adapter })).stdout,
    /a {2}# if it has an ACL/,
  );
});

testWhy("the answer is for the action, which may need more than its own right", async (why, sh, cwd) => {
  sh(
    "script script; cp /bin/true program; mkdir folder open; chmod 711 script program; chmod 766 folder; chmod 777 open; ln -s folder/new link",
  );
  assert.deepEqual((await why("--execute", "script")).advice, [
    `setfacl -m u:${NOBODY}:rx script`,
    `! chgrp ${NOBODY} script && chmod g+r script`,
    "! chmod o+r script",
  ]);
  assert.deepEqual((await why("--execute", "program")).remedies, []);
  for (const path of ["folder", "folder/new", "link"]) {
    assert.deepEqual((await why("--write", path)).advice, [
      `setfacl -m u:${NOBODY}:rwx folder`,
      `! chgrp ${NOBODY} folder && chmod g+x folder`,
      "! chmod o+x folder",
    ]);
  }
  assert.deepEqual(
    [(await why("--write", "new")).allowed, (await why("--write", "open/new")).steps.at(-1).path],
    [false, join(cwd, "open")],
  );
  assert.match((await modebits(["why", "--write", "new"], { cwd })).stdout, /does not exist yet. Making it is allowed/);

  const adapter = { ...defaultAdapter, readAtSync: failingWith("EACCES") };
  assert.match(
    (await modebits(["why", "--execute", "script"], { cwd, adapter })).stdout,
    /ok\nIt can be run only if it is a compiled program.\nIt could not be read/,
  );
});

testWhy("a user may be given with a group, by number or by name", async (why, sh) => {
  sh("text a; chown 0:1 a; chmod 640 a");
  const users = ["1000:1", "1000:daemon", "nobody:daemon", "1000:1000", "1000", "daemon", "daemon:1000"];
  const answers = [];
  for (const user of users) answers.push((await why("--user", user, "a")).allowed);
  assert.deepEqual(answers, [true, true, true, false, false, true, false]);
  assert.deepEqual((await why("--user", "1000:1", "--write", "a")).advice, ["setfacl -m u:1000:rw a", "! chmod g+w a"]);
});

testWhy("each remedy works when it is pasted into sh or bash, whatever the name", async (why, sh, cwd) => {
  const names = ["{a,b}", "it's $HOME `id` \\ *!", "é", "-n %s\\101'\x1b[2J", "a\nb", "a\n\n", "\u202e"];
  // Deno cannot reach a name that is not UTF-8.
  if (runtime !== "deno") names.push("caf\udce9", "\udc81/a");
  sh("mkdir $'\\201'; text a b");
  for (const name of names) {
    const format = [...name].map((each) =>
      /[\udc80-\udcff]/.test(each) ? [each.charCodeAt(0) & 0xff] : [...new TextEncoder().encode(each)],
    );
    const word = `$'${format
      .flat()
      .map((byte) => `\\${byte.toString(8).padStart(3, "0")}`)
      .join("")}'`;
    for (const [index, program] of ["sh", "bash"].entries()) {
      sh(`rm -f ./${word}; : >./${word}; chmod 600 ./${word} a b`);
      const { remedies, aclsRead } = await why("--", name);
      assert.match(remedies[index].command, /^\P{C}*$/u);
      assert.deepEqual(execute(program, ["-c", remedies[index].command], { cwd }), {
        status: 0,
        stdout: "",
        stderr: "",
      });
      assert.deepEqual(
        [aclsRead, (await why("--", name)).allowed, sh("stat -c %a a b")],
        [true, true, "600\n600\n"],
        name,
      );
    }
  }
});
