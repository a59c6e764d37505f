import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { modebits } from "../support/command.ts";
import {
  execute,
  failingWith,
  inFolder,
  makeDirectory,
  makeFile,
  modeOf,
  project,
  runtime,
  withoutGnu,
} from "../support/files.ts";
import { program } from "../support/programs.ts";
import { readPage } from "../support/recipes.ts";
import { testUnless } from "../support/test.ts";

test("each command has a short help of its own, with an example and the options that the manual has", async () => {
  const overview = (await modebits(["--help"])).stdout;
  const commands = overview.match(/(?<=^ {2})\w+/gm);
  assert.deepEqual(
    [commands.length, (await modebits(["-h"])).stdout, (await modebits(["help"])).stdout],
    [8, overview, overview],
  );
  for (const name of commands) {
    const help = await modebits([name, "--help"]);
    const lines = help.stdout.split("\n");
    assert.match(help.stdout, new RegExp(`^Usage: modebits ${name}.*\nExample: modebits ${name}`, "s"));
    assert.deepEqual([help.status, lines.length < 36, lines.filter((line) => line.length > 80)], [0, true, []], name);
    assert.deepEqual(await modebits(["help", name]), help);
    // To GNU's chmod, -h means --no-dereference.
    if (name !== "chmod") assert.deepEqual(await modebits([name, "-h"]), help);
    for (const option of help.stdout.match(/--[a-z-]+/g) ?? []) assert.ok(readPage("command").includes(option), option);
  }
});

test("--version works before and after a command", async () => {
  for (const start of [[], ["chmod"], ["explain"]]) {
    for (const file of ["package.json", "deno.json"]) {
      const { version } = JSON.parse(readFileSync(join(project, file), "utf8"));
      assert.deepEqual(await modebits([...start, "--version"]), {
        status: 0,
        stdout: `modebits ${version}\n`,
        stderr: "",
      });
    }
  }
});

test("errors take one line", async () => {
  const cases = [
    [[], /missing command/],
    [["chown"], /unknown command 'chown'/],
    [["chmod", "u+z", "f"], /^chmod: invalid mode: 'u\+z' \(unexpected "z" at position 2/],
    [["chmod", "--\x1b[2J"], /unrecognized option '--'\$'\\033''\[2J'/],
    [["explain"], /needs a mode or a path/],
    [["explain", "--jsn", "644"], /unrecognized option '--jsn'/],
    [["explain", "no\nsuch"], /not a mode, and cannot access 'no'\$'\\n''such': No such file or directory\n/],
    [["explain", "648"], /expected an octal digit/],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = await modebits(args);
    assert.deepEqual([status, stdout, stderr.split("\n").length], [1, "", 2]);
    assert.match(stderr, message);
  }
});

test("chmod writes an entry that is already right, and --dry-run writes none", () =>
  inFolder(async (cwd) => {
    makeFile(join(cwd, "f"), 0o600);
    const written = [];
    const adapter = { ...defaultAdapter, chmodSync: (path) => written.push(path) };
    assert.equal(
      (await modebits(["chmod", "--dry-run", "u+x", "f"], { cwd, adapter })).stdout,
      "mode of 'f' would change from 0600 (rw-------) to 0700 (rwx------)\n",
    );
    assert.deepEqual(
      [(await modebits(["chmod", "--dry-run", "600", "f"], { cwd, adapter })).stdout, written],
      ["", []],
    );
    await modebits(["chmod", "600", "f"], { cwd, adapter });
    assert.deepEqual(written, ["f"]);
  }));

test("a refused write fails the run, even under -f, and the other files are still tried", () =>
  inFolder(async (cwd) => {
    for (const name of ["f", "g"]) makeFile(join(cwd, name), 0o600);
    const adapter = { ...defaultAdapter, chmodSync: failingWith("EROFS") };
    const each = (line) => ["f", "g"].map(line).join("");
    assert.deepEqual(await modebits(["chmod", "-v", "u+x", "f", "g"], { cwd, adapter }), {
      status: 1,
      stdout: each((name) => `failed to change mode of '${name}' from 0600 (rw-------) to 0700 (rwx------)\n`),
      stderr: each((name) => `chmod: changing permissions of '${name}': Read-only file system\n`),
    });
    assert.deepEqual(await modebits(["chmod", "-f", "u+x", "f"], { cwd, adapter }), {
      status: 1,
      stdout: "",
      stderr: "",
    });
  }));

test("-P without -R changes a link's target from the target's own mode", () =>
  inFolder(async (cwd) => {
    symlinkSync(makeFile(join(cwd, "f"), 0o600), join(cwd, "link"));
    await modebits(["chmod", "-P", "u+x", "link"], { cwd });
    assert.equal(modeOf(join(cwd, "f")), 0o700);
  }));

/** A file system of one directory, which resolves to `real`, with `count` files. */
function fakeAdapter(real, count, written = []) {
  return {
    statSync: (path) => ({ mode: path.endsWith("file") ? 0o100644 : 0o040755, uid: 0, dev: 1, ino: 2 }),
    realPathSync: () => real,
    listSync: () => new Array(count).fill("file"),
    chmodSync: (path) => written.push(path),
  };
}

test("-R refuses the root of a file system unless told otherwise", async () => {
  const written = [];
  const adapter = fakeAdapter("/", 0, written);
  const stderr =
    "chmod: it is dangerous to operate recursively on 'fake' (same as '/')\nchmod: use --no-preserve-root to override this failsafe\n";
  for (const options of [[], ["--preserve-root"], ["-f"]]) {
    assert.deepEqual(await modebits(["chmod", "-R", ...options, "700", "fake"], { adapter }), {
      status: 1,
      stdout: "",
      stderr,
    });
  }
  assert.deepEqual(written, []);
  assert.equal((await modebits(["chmod", "-R", "--no-preserve-root", "700", "fake"], { adapter })).status, 0);
  assert.deepEqual(written, ["fake"]);
});

test("a closed pipe lets the job finish, and another write error fails it", async () => {
  for (const [code, status, stderr] of [
    ["EPIPE", 0, ""],
    ["ENOSPC", 1, "chmod: write error: ENOSPC\n"],
  ]) {
    const written = [];
    const out = failingWith(code);
    assert.deepEqual(
      await modebits(["chmod", "-Rv", "700", "fake"], { adapter: fakeAdapter("/fake", 999, written), out }),
      {
        status,
        stdout: "",
        stderr,
      },
    );
    assert.equal(written.length, 1000);
  }
});

testUnless(withoutGnu, "as a process: real pipes, closed or slow, and an argument that is not UTF-8", () =>
  inFolder((cwd) => {
    const command = program("lib/cli/mod.ts", cwd);
    const shell = (script) => execute("bash", ["-o", "pipefail", "-c", script, "bash", ...command], { cwd });
    shell("mkdir tree; cd tree; seq 5000 | xargs touch");
    assert.deepEqual(shell('"$@" chmod -Rv 700 tree | head -c 4; find tree ! -perm 700'), {
      status: 0,
      stdout: "mode",
      stderr: "",
    });
    assert.equal(shell('"$@" chmod -Rv 755 tree | { sleep 0.5; wc -l; }').stdout, "5001\n");
    assert.equal(shell('"$@" chmod 755 missing').status, 1);
    assert.equal(shell('"$@" chmod -v 755 tree >/dev/full').stderr, "chmod: write error: No space left on device\n");
    // Deno refuses such an argument before any program starts.
    if (runtime !== "deno")
      assert.equal(shell(`f=$'x\\377'; : >$f; "$@" chmod 751 $f && stat -c %a $f`).stdout, "751\n");
  }),
);

test("explain shows every notation, who may do what, and the special bits in words", async () => {
  assert.equal(
    (await modebits(["explain", "4750"])).stdout,
    `'4750'
  octal     4750
  listing   rwsr-x---
  symbolic  u=rwxs,g=rx,o=
  names     setuid | userRead | userWrite | userExecute | groupRead | groupExecute
  decimal   2536

            read   write  execute
  user      yes    yes    yes
  group     yes    -      yes
  other     -      -      -

  setuid    on a file: runs as its owner; on a directory: no effect on most systems
`,
  );
});

test("explain reads paths and listings, goes on after a failure, and speaks JSON", () =>
  inFolder(async (cwd) => {
    makeDirectory(join(cwd, "644"), 0o2750);
    makeFile(join(cwd, "--\u202e"), 0o4700);
    assert.match(
      (await modebits(["explain", "./644"], { cwd })).stdout,
      /\(directory\).*list +change +enter.*setgid +new entries get its group\n$/s,
    );
    assert.match(
      (await modebits(["explain", "--", "--\u202e"], { cwd })).stdout,
      /^'--'\$'\\342\\200\\256' \(file\).*setuid +runs as its owner\n$/s,
    );
    const { status, stdout } = await modebits(
      ["explain", "644", "missing", "--json", "./644", "---x------", "--", "--\u202e"],
      { cwd },
    );
    const records = JSON.parse(stdout);
    assert.match(stdout, /^[ -~\n]*$/);
    assert.deepEqual(
      [status, ...records.map(({ type, octal }) => `${type} ${octal}`)],
      [1, "null 0644", "directory 2750", "file 0100", "file 4700"],
    );
    const none = { read: false, write: false, execute: false };
    assert.deepEqual(records[2], {
      input: "---x------",
      type: "file",
      decimal: 64,
      octal: "0100",
      listing: "--x------",
      symbolic: "u=x,g=,o=",
      names: ["userExecute"],
      user: { ...none, execute: true },
      group: none,
      other: none,
      special: { setuid: false, setgid: false, sticky: false },
    });
  }));
