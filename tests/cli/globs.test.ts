// What chmod adds to GNU's: globs, --exclude, D and F, and Windows.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { modebits } from "../support/command.ts";
import { execute, inFolder, makeAll, modeOf } from "../support/files.ts";
import { windowsAdapter } from "../support/walks.ts";

const NAMES = [
  "a.sh",
  "b.md",
  ".c.sh",
  "[x].sh",
  "bin/",
  "bin/d.sh",
  "bin/.e/",
  "bin/.e/f.sh",
  "bin/in/",
  "bin/in/g.sh",
];

function inTree(body) {
  return inFolder((cwd) => {
    makeAll(cwd, Object.fromEntries(NAMES.map((name) => [name, name.endsWith("/") ? 0o700 : 0o600])));
    const chosen = async (...args) =>
      (await modebits(["chmod", "--dry-run", "g+r", ...args], { cwd })).stdout.match(/(?<=of ').*(?=')/g) ?? [];
    return body(cwd, chosen);
  });
}

test("a FILE that does not exist is expanded as bash would", () =>
  inTree(async (cwd, chosen) => {
    for (const glob of [
      "*.sh",
      "**/*.sh",
      "bin/**",
      "*/*",
      "./bin/*.sh",
      ".*.sh",
      "*/",
      "?.{sh,md}",
      "bin/.*/*",
      "**/{.c,[df]}.sh",
      `${cwd}/[ab].*`,
      "bin/in/../*.sh",
    ]) {
      const { stdout } = execute("bash", ["-O", "globstar", "-c", `printf '%s\\n' ${glob}`], { cwd });
      const tidy = (paths) => paths.map((path) => path.replace(/\/$/, "")).sort();
      assert.deepEqual(tidy(await chosen(glob)), tidy(stdout.trim().split("\n")), glob);
    }
    assert.deepEqual(await chosen("[x].sh"), ["[x].sh"]);
    for (const glob of ["*.txt", "none/*", "*a*a*a*a*a*a*"]) {
      const { status, stderr } = await modebits(["chmod", "u+x", glob, "a.sh"], { cwd });
      assert.deepEqual([status, /nothing matches/.test(stderr), modeOf(join(cwd, "a.sh"))], [1, true, 0o700]);
    }
  }));

test("--exclude skips what matches and all below it, from the operand down or as it is printed", () =>
  inTree(async (cwd, chosen) => {
    for (const pattern of ["in", "/in", "bin/in"])
      assert.deepEqual((await chosen("-R", "--exclude", pattern, "--exclude=.*", "./bin/")).sort(), [
        "./bin/",
        "./bin/d.sh",
      ]);
    assert.deepEqual(await chosen("--exclude=a*", "?.*"), ["b.md"]);
    assert.match(
      (await modebits(["chmod", "--exclude=!a", "644", "a.sh"], { cwd })).stderr,
      /Cannot use the pattern "!a"/,
    );
    await modebits(["chmod", "-R", "D775,F644", "bin"], { cwd });
    assert.deepEqual(
      ["bin/in", "bin/in/g.sh"].map((name) => modeOf(join(cwd, name))),
      [0o775, 0o644],
    );
  }));

test("as on Windows: backslashes and globs work, the read-only flag is set, and nothing else is claimed", () =>
  inTree(async (cwd) => {
    const run = (...args) => modebits(["chmod", ...args], { cwd, adapter: windowsAdapter });
    assert.deepEqual(await run("-c", "+x", "bin\\*.sh"), { status: 0, stdout: "", stderr: "" });
    assert.equal((await run("-v", "755", "a.sh")).stdout, "mode of 'a.sh' retained as 0666 (rw-rw-rw-)\n");
    assert.equal(
      (await run("-c", "400", "--exclude", "bin\\in\\**", "bin\\**\\*.sh")).stdout,
      "mode of 'bin/d.sh' changed from 0666 (rw-rw-rw-) to 0444 (r--r--r--)\n",
    );
  }));

test("a great many arguments are read", async () => {
  const written = [];
  const adapter = { statSync: () => ({ mode: 0o100600 }), chmodSync: (path) => written.push(path) };
  const files = Array.from({ length: 200_000 }, (_, index) => `f${index}`);
  assert.deepEqual([(await modebits(["chmod", "600", ...files], { adapter })).status, written], [0, files]);
});
