// How a fix replaces an archive, and what is left when it cannot finish.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readdirSync, readFileSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { checkArchive, fixArchive } from "modebits/rules";
import { linesOf, RULES, testWithArchivers } from "../support/archives.ts";
import { findProgram, modeOf, withUmask } from "../support/files.ts";
import { withEnvironment } from "../support/git.ts";
import {
  NOBODY,
  program,
  programAsNobody,
  runCommand,
  withMounts,
  withoutMounts,
  withoutRoot,
} from "../support/programs.ts";
import { briefly } from "../support/results.ts";

const COMMAND = "lib/cli/mod.ts";
const MAKE = "text a; chmod 666 a; tar -czf a.tgz a; rm a";

testWithArchivers(
  "the archive keeps its own mode and owners, a link to it stays one, and it is not touched if nothing differs",
  async (at, sh) => {
    sh(`${MAKE}; chown ${NOBODY}:1234 a.tgz; chmod 464 a.tgz; ln -s a.tgz link`);
    await withUmask(0o077, () => fixArchive(at("link"), RULES));
    assert.equal(
      sh("stat -c '%a %u:%g' a.tgz; readlink link; tar -tvf a.tgz | cut -c 1-10"),
      `464 ${NOBODY}:1234\na.tgz\n-rw-r--r--\n`,
    );
    const identity = () => sh("stat -c '%i %y %z' a.tgz .");
    const before = identity();
    await fixArchive(at("a.tgz"), RULES);
    assert.equal(identity(), before);
  },
  withoutRoot,
);

testWithArchivers("output is written even if nothing differs, and the original stays", async (at, sh) => {
  sh(`${MAKE}; chmod 660 a.tgz; text old; chmod 604 old; mkfifo pipe`);
  const original = readFileSync(at("a.tgz"));
  await withUmask(0o022, () => fixArchive(at("a.tgz"), RULES, { output: at("new") }));
  assert.deepEqual(briefly(await checkArchive(at("new"), RULES)), { checked: 1, differences: [], unused: [] });
  await fixArchive(at("a.tgz"), { rules: [{ mode: "u+r" }] }, { output: at("old") });
  assert.deepEqual([readFileSync(at("a.tgz")), readFileSync(at("old"))], [original, original]);
  assert.deepEqual([modeOf(at("new")), modeOf(at("old"))], [0o640, 0o604]);

  for (const [output, code] of Object.entries({ pipe: "EINVAL", ".": "EISDIR", "no/folder": "ENOENT" })) {
    await assert.rejects(fixArchive(at("a.tgz"), RULES, { output: at(output) }), { code, message: /^Cannot write/ });
  }
  assert.deepEqual([statSync(at("pipe")).isFIFO(), readdirSync(at()).sort()], [true, ["a.tgz", "new", "old", "pipe"]]);
});

testWithArchivers("changes that are planned out of order are all written", async (at, sh) => {
  // The rule about content makes `a` wait, so `b` is planned first. `a` is large, so the two headers are read apart.
  sh("script a; truncate -s 3M a; chmod 600 a; mkdir -m 700 b; tar -cf all.tar a b");
  const rules = [
    { content: "script", mode: "755" },
    { type: "directory", mode: "755" },
  ];
  await fixArchive(at("all.tar"), { rules });
  assert.equal(sh("tar -tvf all.tar | cut -c 1-10"), "-rwxr-xr-x\ndrwxr-xr-x\n");
});

testWithArchivers("a signal stops the copying of a pipe that never ends", async (at, sh) => {
  sh("mkfifo pipe; (while head -c 10K /dev/zero; do sleep 0.01; done >pipe) >/dev/null 2>&1 &");
  const options = { output: at("out"), signal: AbortSignal.timeout(100) };
  await assert.rejects(fixArchive(at("pipe"), RULES, options), { name: "TimeoutError" });
  assert.deepEqual(readdirSync(at()), ["pipe"]);
});

testWithArchivers("an archive that changes between the reading and the writing is left alone", async (at, sh) => {
  sh("text a; chmod 600 a; tar -cf a.tar a; rm a");
  const config = { rules: [{ match: ["a", "none"], mode: "a+r" }] };
  const onWarning = () => appendFileSync(at("a.tar"), "more");
  await assert.rejects(fixArchive(at("a.tar"), config, { onWarning }), { code: "ESTALE" });
  assert.deepEqual([linesOf(await checkArchive(at("a.tar"), config)), readdirSync(at())], [["a 600 644"], ["a.tar"]]);
});

testWithArchivers(
  "a fix that is killed leaves the archive as it was; and nothing else, unless by SIGKILL",
  async (at, sh) => {
    sh("mkdir work; head -c 20M /dev/urandom >a; chmod 666 a; tar -cf - a | gzip -1 >work/a.tgz");
    const [command, ...args] = program(COMMAND, at());
    const original = readFileSync(at("work/a.tgz"));
    const isWriting = () =>
      readdirSync(at("work")).some((name) => name !== "a.tgz" && statSync(at(`work/${name}`)).size > 0);
    for (const [signal, filesLeft] of Object.entries({ SIGINT: 1, SIGTERM: 1, SIGHUP: 1, SIGKILL: 2 })) {
      const child = spawn(command, [...args, "fix", "--archive", at("work/a.tgz")], { cwd: at(), stdio: "ignore" });
      const exit = once(child, "exit");
      while (!isWriting() && child.exitCode === null) await setTimeout(1);
      child.kill(signal);
      assert.deepEqual([(await exit)[1], readdirSync(at("work")).length], [signal, filesLeft]);
      assert.ok(readFileSync(at("work/a.tgz")).equals(original));
    }
  },
);

testWithArchivers(
  "a fix that runs out of disk says so, and leaves only the archive as it was",
  (at, sh) => {
    sh("mkdir small; head -c 600K /dev/urandom >a; chmod 666 a; tar -czf a.tgz a; zip -q a.zip a");
    const script = `for name in a.tgz a.zip; do
      cp $name small; "$@" fix --archive small/$name || echo status $?
      cmp $name small/$name; ls -A small; rm small/$name
    done 2>&1
    "$@" fix --archive - --output small/out <a.tgz 2>&1 || echo status $?; ls -A small`;
    const start = [...withMounts("mount -t tmpfs -o size=1m none small"), "sh", "-ec", script, "sh"];
    const full = (name) => `modebits: Cannot write "small/${name}": No space left on device (ENOSPC)\nstatus 2\n`;
    assert.equal(
      runCommand(start, program(COMMAND, at()), { cwd: at() }).stdout,
      `${full("a.tgz")}a.tgz\n${full("a.zip")}a.zip\n${full("out")}`,
    );
  },
  withoutMounts,
);

testWithArchivers(
  "an ordinary user can fix another's archive only where they may write the folder, and are in its group",
  (at, sh) => {
    sh(`mkdir open closed; chmod 777 open; ${MAKE}; cp a.tgz closed
      cp a.tgz open; chgrp ${NOBODY} open/a.tgz; mkdir -m 777 other; cp a.tgz other`);
    const command = programAsNobody(COMMAND, at());
    const fix = (folder) => runCommand(command, ["fix", "--archive", `${folder}/a.tgz`], { cwd: at() });
    assert.deepEqual([fix("open").status, sh("stat -c '%a %u' open/a.tgz")], [0, `644 ${NOBODY}\n`]);
    assert.match(fix("other").stderr, /could not keep its group 0, which you are not in/);
    assert.equal(sh("cmp a.tgz other/a.tgz; ls -A other"), "a.tgz\n");
    const stderr = 'modebits: Cannot write "closed/a.tgz": Permission denied (EACCES)\n';
    assert.deepEqual(fix("closed"), { status: 2, stdout: "", stderr });
  },
  withoutRoot,
);

const withoutAttributes = findProgram("setfacl") && findProgram("setfattr") ? undefined : "setfacl and setfattr";

for (const [how, variables] of Object.entries({ "with GNU's cp": {}, "without it": { PATH: "/nowhere" } })) {
  testWithArchivers(
    `${how}, a fixed archive keeps its group, its ACL and its attributes, and gets none from its folder`,
    async (at, sh) => {
      sh(`${MAKE}; mkdir d; for name in named plain denied; do cp a.tgz d/$name; done; cd d
          chmod 600 named; setfacl -m u:1234:rw named; setfattr -n user.note -v kept named
          chmod 640 plain; setfacl -m u:1234:- denied; chgrp 99 .; chmod g+s .; setfacl -d -m u:4321:rw .`);
      const describe = () => sh("cd d; ls -A; getfacl -n *; getfattr -d *");
      const before = describe();
      for (const name of ["named", "plain", "denied"]) {
        await withEnvironment(variables, () => fixArchive(at(`d/${name}`), RULES));
        assert.match(sh(`tar -tvf d/${name}`), /^-rw-r--r--/);
      }
      assert.equal(describe(), before);
    },
    withoutRoot ?? withoutAttributes,
  );
}

testWithArchivers(
  "a hard link to the archive keeps the old bytes, and a copy of an archive with an ACL is private",
  async (at, sh) => {
    sh(`${MAKE}; cp a.tgz old; ln a.tgz link; chmod 600 a.tgz; setfacl -m u:1234:r a.tgz`);
    await fixArchive(at("a.tgz"), RULES, { output: at("copy") });
    assert.equal(modeOf(at("copy")), 0o600);
    await assert.rejects(
      withEnvironment({ PATH: "/nowhere" }, () => fixArchive(at("a.tgz"), RULES)),
      { code: "EMLINK", message: /--output/ },
    );
    await fixArchive(at("a.tgz"), RULES);
    assert.equal(sh("cmp old link; cmp a.tgz copy; ls -A"), "a.tgz\ncopy\nlink\nold\n");
  },
  withoutAttributes,
);

testWithArchivers(
  "an ordinary user without GNU's cp can fix only an archive that they may write",
  (at, sh) => {
    sh(`${MAKE}; mkdir -m 777 open; cp a.tgz open; chown ${NOBODY}:${NOBODY} open/a.tgz; chmod 444 open/a.tgz`);
    const command = programAsNobody(COMMAND, at()).flatMap((word) => (word === "env" ? [word, "PATH=/nowhere"] : word));
    const { status, stderr } = runCommand(command, ["fix", "--archive", "open/a.tgz"], { cwd: at() });
    assert.deepEqual([status, sh("cmp a.tgz open/a.tgz; ls -A open")], [2, "a.tgz\n"]);
    assert.match(stderr, /only by writing to it, and you may not; write another file with --output/);
  },
  withoutRoot,
);
