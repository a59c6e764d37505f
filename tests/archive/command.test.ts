// `modebits check --archive` and `modebits fix --archive`.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { checkArchive, checkTree, fixArchive } from "modebits/rules";
import { linesOf, programWithTables, RULES, tarEntry, tarOf, testWithArchivers } from "../support/archives.ts";
import { modebits } from "../support/command.ts";
import { program } from "../support/programs.ts";
import { readPage } from "../support/recipes.ts";

const PACKAGE = `text package/package.json package/lib/index.js; mkdir package/native; cp /bin/true package/native/helper
  chmod 644 package/native/helper; chmod 600 package/lib/index.js; chmod 666 package/lib; tar -czf pkg.tgz package`;

function testCommand(name, body) {
  testWithArchivers(name, (at, sh) => {
    sh(PACKAGE);
    return body((line) => modebits(line.split(" "), { cwd: at() }), at, sh);
  });
}

testCommand(
  "with no rules it finds the three kinds of fault, as the manual shows, and its advice mends them",
  async (run) => {
    const [, line, stdout] = /^\$ npx --no -- modebits (.*)\n([^`]*)```/m.exec(readPage("archives"));
    assert.deepEqual(await run(line), { status: 1, stdout, stderr: "" });
    const fixed = await run(/modebits (fix .*) repairs/.exec(stdout)[1]);
    assert.deepEqual(
      [fixed.status, /6 entries checked, 2 fixed, 1 problem \(in pkg.tgz/.test(fixed.stdout)],
      [1, true],
    );
    assert.equal((await run("fix --archive pkg.tgz --unsafe")).status, 0);
    assert.equal((await run(line)).status, 0);
  },
);

testCommand("a project's rules apply, and those for git beside the checks unless they are named", async (run, at) => {
  const rules = [{ match: "native/helper", mode: "a+x" }];
  const summary = async (line) => (await run(line)).stdout.split("\n").at(-2);
  writeFileSync(at("modebits.json"), JSON.stringify({ rules }));
  assert.match(await summary("check --archive pkg.tgz"), /1 differs \(.*, by modebits.json\)/);
  writeFileSync(at("modebits.json"), JSON.stringify({ git: true, rules }));
  assert.match(
    await summary("check --archive pkg.tgz"),
    /2 differ, 1 problem \(.*, by modebits.json and the built-in checks\)/,
  );
  assert.equal(
    await summary("check --archive pkg.tgz --rules modebits.json --strip 1"),
    "6 entries checked, 1 differs (in pkg.tgz with --strip 1, by modebits.json); " +
      "modebits fix --archive pkg.tgz --strip 1 --rules modebits.json repairs that",
  );
  assert.deepEqual(await run("check --archive pkg.tgz --rules modebits.json --strip 0"), {
    status: 0,
    stdout: "6 entries checked, no differences (in pkg.tgz, by modebits.json)\n",
    stderr: "modebits: the pattern 'native/helper' of rules[0] matched nothing\n",
  });
});

testCommand("--output is written only by a real fix in which nothing fails", async (run, at) => {
  assert.match((await run("fix --archive pkg.tgz --output out.tgz --dry-run --unsafe")).stdout, /3 would be fixed \(/);
  assert.match((await run("fix --archive pkg.tgz --output out.tgz --unsafe")).stdout, /3 fixed, written to out.tgz \(/);
  assert.equal((await run("check --archive out.tgz")).status, 0);

  writeFileSync(at("bad.tar"), tarOf(tarEntry("a", { mode: 0o666 }), tarEntry("b", { type: "1", link: "c" })));
  const failed = await run("fix --archive bad.tar --output out.tgz");
  assert.deepEqual(
    [failed.status, failed.stdout],
    [2, "0 entries checked, 2 failed (in bad.tar, by the built-in checks)\n"],
  );
});

testCommand("trouble gives the status 2, and one line that says why", async (run, _at, sh) => {
  sh("head -c 500 pkg.tgz >cut.tgz");
  const cases = {
    "check --archive cut.tgz": /^Cannot read "cut.tgz": it is cut short/,
    "fix --archive pkg.tgz cut.tgz --output out": /takes only one archive/,
    "check --archive pkg.tgz --user 1": /as another user: it is no image/,
    "check --user 1": /needs '--archive'/,
    "check --archive pkg.tgz --git": /contradict/,
    "check --archive pkg.tgz --root .": /contradict/,
    "check --archive pkg.tgz --strip -1": /a count of folders/,
    "check --archive pkg.tgz --output out": /unrecognized option/,
    "check --strip 1": /needs '--archive'/,
    "fix --output out": /needs '--archive'/,
    "fix --archive -": /needs a file to write/,
    "fix --archive pkg.tgz --output -": /the path of a file/,
  };
  for (const [line, message] of Object.entries(cases)) {
    const { status, stdout, stderr } = await run(line);
    assert.deepEqual([status, stdout], [2, ""], line);
    assert.match(/^modebits: (.*)\n$/.exec(stderr)[1], message);
  }
});

testCommand("no name drives the terminal", async (run, at) => {
  const top = "\x1b[2J\xe2\x80\xae";
  const entries = [
    tarEntry(`${top}/package.json`),
    tarEntry(`${top}/\x1b]0;x\x07`, { mode: 0 }),
    tarEntry(`${top}/\x9b\r`, { type: "1" }),
  ];
  writeFileSync(at("a.tar"), tarOf(...entries));
  for (const line of ["check --archive a.tar", "check --archive a.tar --json"]) {
    const { stdout, stderr } = await run(line);
    assert.match(stdout + stderr, /^[ -~\n→]*\]0;x[ -~\n→]*$/);
  }
});

testCommand("a check of an archive as a file on disk warns that it has not looked inside", async (run, at, sh) => {
  sh(`mkdir folder.zip; echo '{ "rules": [{ "mode": "go-w" }] }' >modebits.json`);
  const { status, stderr } = await run("check pkg.tgz folder.zip");
  assert.deepEqual([status, /^modebits: pkg.tgz is an archive.* --archive[^\n]*\n$/.test(stderr)], [0, true], stderr);
  const warnings = [];
  await checkTree(at(), RULES, { paths: ["pkg.tgz"], onWarning: ({ kind, path }) => warnings.push([kind, path]) });
  assert.deepEqual(warnings, [["archive", "pkg.tgz"]]);
});

testCommand("a tar can come from standard input, and a zip cannot", (_run, at, sh) => {
  const modebits = program("lib/cli/mod.ts", at()).join(" ");
  const output = sh(`zip -qr pkg.zip package; tar -cf pkg.tar package; exec 2>&1
    cat pkg.tgz | ${modebits} check --unsafe --archive - | tail -n 1
    ${modebits} fix --unsafe --archive - --output out.tar <pkg.tar | tail -n 1
    ${modebits} check --archive - <pkg.zip || echo $?`);
  const place = "(in the tar on standard input with package/ stripped, by the built-in checks)";
  assert.deepEqual(output.split("\n"), [
    `6 entries checked, 3 differ ${place}; modebits fix --unsafe --archive - --output FILE repairs that`,
    `6 entries checked, 3 fixed, written to out.tar ${place}`,
    "modebits: Cannot read standard input: it is a zip, which cannot be read from a pipe; save it to a file first",
    "2",
    "",
  ]);
  assert.match(sh("tar -tvf out.tar"), /^-rwxr-xr-x .*helper$/m);
});

testWithArchivers(
  "a named pipe is read once, so a program that must be read twice needs a fix or a file",
  async (at, sh) => {
    writeFileSync(at("large"), programWithTables(3 << 20, 2 << 20));
    writeFileSync(at("small"), programWithTables(9000, 64));
    sh("chmod 644 large small; tar -czf a.tgz large small");
    // A new pipe each time. Otherwise a writer could meet the last reader as that closes, and leave the next one waiting.
    let count = 0;
    const piped = () => {
      sh(`mkfifo pipe${++count}; (cat a.tgz >pipe${count}) >/dev/null 2>&1 &`);
      return at(`pipe${count}`);
    };
    await assert.rejects(checkArchive(piped(), RULES), {
      code: "INVALID_ARCHIVE",
      message: /"large".*save the archive/,
    });
    assert.deepEqual(linesOf(await checkArchive(piped(), { ...RULES, exclude: "large" })), ["small 644 755"]);
    await assert.rejects(fixArchive(piped(), RULES), { code: "EINVAL", message: /not a regular file/ });
    assert.deepEqual(linesOf(await fixArchive(piped(), RULES, { output: at("out") })), [
      "large 644 755",
      "small 644 755",
    ]);
  },
);

testCommand(
  "each of several archives is checked, and one that cannot be read does not hide the rest",
  async (run, _at, sh) => {
    sh("head -c 500 pkg.tgz >cut.tgz; tar -cf outer.tar pkg.tgz");
    const { status, stdout, stderr } = await run("check --archive cut.tgz gone.tgz pkg.tgz --archive outer.tar");
    assert.equal(status, 2);
    assert.deepEqual(stdout.match(/\(in \S+|modebits fix .*/g), [
      "(in outer.tar,",
      "(in pkg.tgz",
      "modebits fix --archive pkg.tgz repairs that",
    ]);
    assert.match(
      stderr,
      /^.*"cut.tgz": it is cut short.*\nmodebits: outer.tar: pkg.tgz is an archive too.*\n.*"gone.tgz": No such file.*\n$/,
    );

    const list = JSON.parse((await run("check --json --archive cut.tgz pkg.tgz")).stdout);
    assert.deepEqual(
      list.map(({ archive, counts, failures }) => [archive, counts.differences, counts.failures, failures[0]?.code]),
      [
        ["cut.tgz", 0, 1, "INVALID_ARCHIVE"],
        ["pkg.tgz", 2, 0, undefined],
      ],
    );
    assert.match((await run("check --format github --archive outer.tar pkg.tgz")).stdout, /^::error file=pkg.tgz::/m);
    assert.equal((await run("check --archive pkg.tgz outer.tar")).status, 1);
    assert.equal((await run("fix --unsafe --archive outer.tar pkg.tgz")).status, 0);
    assert.equal((await run("check --archive pkg.tgz outer.tar")).status, 0);
  },
);
