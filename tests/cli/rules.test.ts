// check, fix, save and restore.
import assert from "node:assert/strict";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { modebits } from "../support/command.ts";
import { execute, failingWith, findProgram, inFolder, makeAll, modeOf, runtime } from "../support/files.ts";
import { program } from "../support/programs.ts";
import { shell } from "../support/shell.ts";
import { testUnless } from "../support/test.ts";
import { windowsAdapter } from "../support/walks.ts";

const RULES = {
  rules: [
    { match: "dist/**", mode: "D755,F644" },
    { shebang: true, mode: "a+x" },
    { match: "*.pem", mode: "go=" },
  ],
};

function inProject(body) {
  return inFolder((folder) => {
    const entries = {
      "dist/": 0o755,
      "dist/cli": [0o644, "#!"],
      "dist/語\x1b": 0o4600,
      "modebits.json": [0o644, JSON.stringify(RULES)],
    };
    const cwd = makeAll(join(folder, "app"), entries);
    return body(cwd, (line, options) => modebits(line.split(" "), { cwd, ...options }));
  });
}

const TABLE = `dist/cli           644 →  755  shebang: a+x
'dist/語'$'\\033'  4600 →  644  dist/**: D755,F644
`;
const SOURCE = "(on disk, by modebits.json)";
const WARNING = "modebits: the pattern '*.pem' of rules[2] matched nothing\n";

test("check lists differences, aligned, and fix repairs them", () =>
  inProject(async (_cwd, run) => {
    assert.deepEqual(await run("check"), {
      status: 1,
      stdout: `${TABLE}5 entries checked, 2 differ ${SOURCE}; modebits fix repairs that\n`,
      stderr: WARNING,
    });
    assert.ok(
      (await run("check", { usesColour: () => true })).stdout.includes("\x1b[31m 644\x1b[0m → \x1b[32m 755\x1b[0m"),
    );
    assert.deepEqual(await run("fix --dry-run"), {
      status: 0,
      stdout: `${TABLE}5 entries checked, 2 would be fixed ${SOURCE}\n`,
      stderr: WARNING,
    });
    assert.deepEqual(await run("fix"), {
      status: 0,
      stdout: `${TABLE}5 entries checked, 2 fixed ${SOURCE}\n`,
      stderr: WARNING,
    });
    assert.deepEqual(await run("check dist"), {
      status: 0,
      stdout: `3 entries checked, no differences ${SOURCE}\n`,
      stderr: "",
    });
  }));

test("the summary names the tree and the rules, and counts what was not judged", () =>
  inProject(async (cwd, run) => {
    makeAll(cwd, { "etc/": 0o755, "etc/site.json": [0o644, '{ "exclude": "dist", "rules": [{ "mode": "a+r" }] }'] });
    symlinkSync("dist", join(cwd, "link"));
    assert.equal(
      (await run("check --rules site.json --root ..", { cwd: join(cwd, "etc") })).stdout,
      "4 entries checked, no differences, 1 excluded, 1 passed over (on disk under .., by site.json)\n",
    );
    assert.match((await run("fix --rules etc/site.json")).stdout, /\(on disk under etc, by etc\/site.json\)/);
  }));

test("a job in which something failed never looks clean", () =>
  inProject(async (cwd, run) => {
    const adapter = { ...defaultAdapter, chmodSync: failingWith("EROFS") };
    const { status, stdout, stderr } = await run("fix", { adapter });
    assert.deepEqual([status, stdout], [2, `3 entries checked, 2 failed ${SOURCE}\n`]);
    assert.ok(stderr.endsWith(WARNING));
    const message = 'Cannot change the mode of "./dist/cli": Read-only file system (EROFS)';
    const { failures } = JSON.parse((await run("fix --json dist/cli", { adapter })).stdout);
    assert.deepEqual(failures, [{ path: "dist/cli", code: "EROFS", message }]);
    writeFileSync(join(cwd, "modes"), "./dist/cli mode=600\n");
    assert.match(
      (await run("restore modes", { adapter })).stdout,
      /^0 entries checked, 0 restored, 0 missing, 1 failed /,
    );

    // A pattern may match what could not be listed.
    const unlisted = await run("check --json", { adapter: { ...defaultAdapter, listSync: failingWith("EIO") } });
    assert.deepEqual(
      [JSON.parse(unlisted.stdout).failures[0].path, /matched nothing/.test(unlisted.stderr)],
      ["", false],
    );
  }));

test("a rule is shown by its name, or else by its selectors", () =>
  inProject(async (cwd, run) => {
    const rules = [
      { content: ["script", "executable"], mode: "u+x" },
      { name: "tools\x1b", match: ["cli", "gone"], mode: "go+x" },
    ];
    writeFileSync(join(cwd, "modebits.json"), JSON.stringify({ rules }));
    const { stdout, stderr } = await run("check");
    assert.equal(stdout.split("\n")[0], "dist/cli  644 → 755  script|executable: u+x; tools\\u{1b}: go+x");
    assert.equal(stderr, "modebits: the pattern 'gone' of the rule 'tools'$'\\033' matched nothing\n");
  }));

test("columns line up whatever the width of a name's characters", () =>
  inFolder(async (cwd) => {
    const widths = { ＡＢＣ: 6, abc: 3, "😀": 2, "e\u0301": 1, ["한".normalize("NFD")]: 2 };
    makeAll(cwd, { "modebits.json": [0o600, '{ "rules": [{ "type": "file", "mode": "600" }] }'] });
    makeAll(cwd, Object.fromEntries(Object.keys(widths).map((name) => [name, 0o644])));
    const lines = (await modebits(["check"], { cwd })).stdout.split("\n");
    for (const [name, width] of Object.entries(widths)) {
      assert.ok(lines.includes(`${name}${" ".repeat(6 - width)}  644 → 600  file: 600`), name);
    }
  }));

test("the rules are the nearest ones, paths are from the working directory, and the root can be another", () =>
  inProject(async (cwd, run) => {
    assert.match(
      (await run("check cli", { cwd: join(cwd, "dist") })).stdout,
      /^dist\/cli {2}644 → 755 .*\n1 entry checked, 1 differs/,
    );
    for (const line of ["check --rules app/modebits.json", "check --root=app"])
      assert.equal((await run(line, { cwd: join(cwd, "..") })).status, 1);
    assert.match((await run("check --root dist")).stdout, /^cli {2}644 → 755 {2}shebang: a\+x\n/);
    rmSync(join(cwd, "modebits.json"));
    writeFileSync(join(cwd, "dist/package.json"), "{}");
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ modebits: RULES }));
    assert.equal((await run("check", { cwd: join(cwd, "dist") })).status, 1);
  }));

// Deno cannot reach such a name.
if (runtime !== "deno") {
  test("the rules and the root may be in a folder whose name is not UTF-8", () =>
    inFolder(async (cwd) => {
      shell(
        cwd,
        `mkdir $'d\\351'; cd d*; text a b; echo '{ "rules": [{ "match": "a", "mode": "u+x" }] }' >modebits.json`,
      );
      for (const args of [
        ["--rules", "d\udce9/modebits.json"],
        ["--root", "d\udce9"],
      ]) {
        assert.match((await modebits(["check", ...args], { cwd })).stdout, /^a {2}644 → 744/);
      }
      await modebits(["chmod", "-R", "--exclude", "d\udce9/b", "o-r", "d\udce9"], { cwd });
      assert.equal(shell(cwd, "stat -c %a d*/[ab]"), "640\n644\n");
    }));
}

test("trouble has the status 2, and changes nothing", () =>
  inProject(async (cwd, run) => {
    writeFileSync(join(cwd, "good"), "./cli mode=755\n");
    writeFileSync(join(cwd, "bad"), "./dist/cli mode=755\n../x mode=755\n");
    const cases = {
      "fix ..": /outside the root/,
      "check gone": /No such file/,
      "fix --rules gone": /Cannot read "gone"/,
      "fix --root --dry-run": /'--root' requires an argument/,
      "fix --root a --root b": /more than once/,
      "fix --dryrun": /unrecognized option '--dryrun'/,
      "check --json=1": /doesn't allow an argument/,
      "save a b": /extra operand 'b'/,
      "save gone": /No such file/,
      "restore good gone": /No such file/,
      restore: /needs a manifest/,
      "restore bad": /line 2: .* outside the root/,
    };
    for (const [line, message] of Object.entries(cases)) {
      const { status, stderr } = await run(line);
      assert.deepEqual([status, message.test(stderr)], [2, true], `${line}: ${stderr}`);
    }
    const adapter = { ...defaultAdapter, listSync: failingWith("EIO") };
    assert.deepEqual(
      [
        (await run("check", { adapter })).status,
        (await run("save", { adapter })).stdout,
        modeOf(join(cwd, "dist/cli")),
      ],
      [2, "", 0o644],
    );
    for (const line of ["check", "save"]) {
      const { status, stdout, stderr } = await run(line, { adapter: windowsAdapter });
      assert.deepEqual([status, stdout, /Modes cannot be (checked|saved) on Windows/.test(stderr)], [2, "", true]);
    }
  }));

test("restore applies what save printed, or only compares", () =>
  inProject(async (cwd, run) => {
    writeFileSync(join(cwd, "modes"), (await run("save --exclude 語* dist")).stdout);
    makeAll(cwd, { "dist/cli": 0o600 });
    assert.deepEqual(await run("restore --check modes dist"), {
      status: 1,
      stdout: "cli  600 → 644\n2 entries checked, 1 differs, 0 missing (on disk under dist, by modes)\n",
      stderr: "",
    });
    assert.deepEqual(
      [(await run("restore modes dist")).status, (await run("restore --check modes dist")).status],
      [0, 0],
    );
    rmSync(join(cwd, "dist/cli"));
    assert.deepEqual(await run("restore modes dist"), {
      status: 1,
      stdout: "cli  missing\n1 entry checked, 0 restored, 1 missing (on disk under dist, by modes)\n",
      stderr: "",
    });
  }));

testUnless(
  findProgram("script") ? undefined : "script",
  "as a process: standard input, progress while it waits, and colour only on a terminal without NO_COLOR",
  () =>
    inProject((cwd) => {
      const command = program("lib/cli/mod.ts", join(cwd, "..")).join(" ");
      const sh = (line) => execute("sh", ["-c", line], { cwd }).stdout;
      assert.match(sh(`${command} save | { sleep 0.2; cat; } | ${command} restore -`), /5 entries checked, 0 restored/);
      const isColoured = (line) => sh(`unset NO_COLOR; export TERM=xterm; ${line}`).includes("\x1b[31m");
      const slowTar = `{ tar -c dist; sleep 2; } | ${command} check --archive -`;
      assert.match(sh(`script -qec '${slowTar}' /dev/null </dev/null`), /modebits: 3 entries so far\r.\[K/);
      const onTerminal = `script -qec '${command} check' /dev/null </dev/null`;
      assert.deepEqual([onTerminal, `NO_COLOR=1 ${onTerminal}`, `${command} check`].map(isColoured), [
        true,
        false,
        false,
      ]);
    }),
);
