// Differences as people and GitHub read them.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { tarEntry, tarOf } from "../support/archives.ts";
import { modebits } from "../support/command.ts";
import { inFolder, makeAll } from "../support/files.ts";

function withRules(entries, rules, body) {
  return inFolder((cwd) => body(makeAll(cwd, { ...entries, "modebits.json": [0o644, JSON.stringify({ rules })] })));
}

test("a difference shows only the rules that change something, and fits 80 columns", () => {
  const rules = [
    { mode: "go-w" },
    { match: "**", mode: "a+rX" },
    { match: ["*.pem", "*.key", ".env", ".env.*", "secrets/**"], type: "file", mode: "go=" },
  ];
  const long = `${"n".repeat(55)}.txt`;
  return withRules({ "./": 0o755, "server.key": 0o644, "open/": 0o776, [long]: 0o664 }, rules, async (cwd) => {
    assert.deepEqual((await modebits(["check"], { cwd })).stdout.split("\n").slice(0, 3), [
      `${long}  664 → 644  **: go-w`,
      `${"open".padEnd(49)}  776 → 755  **: go-w; **: a+rX`,
      `${"server.key".padEnd(49)}  644 → 600  *.pem|… file: go=`,
    ]);
    assert.deepEqual(JSON.parse((await modebits(["check", "--json"], { cwd })).stdout).differences[2].rules, [0, 1, 2]);
  });
});

test("--format github prints annotations, and outside a checkout names each file from the working directory", () =>
  withRules(
    { "bin/": 0o755, "bin/run": 0o664, modes: [0o644, "./run mode=755\n./gone mode=644\n"] },
    [{ name: "shared", mode: "go-w" }],
    async (cwd) => {
      const lines = async (line, folder = "") =>
        (await modebits([...line.split(" "), "--format=github"], { cwd: join(cwd, folder) })).stdout
          .split("\n")
          .slice(0, -2);
      assert.deepEqual(await lines("check"), [
        "::error file=bin/run::bin/run is 664, and should be 644 (shared: go-w)",
      ]);
      assert.deepEqual(await lines("restore --check modes bin"), [
        "::error file=bin/run::run is 664, and should be 755",
        "::error file=bin/gone::gone is missing",
      ]);
      assert.deepEqual(await lines("fix", "bin"), [
        "::notice file=run::bin/run was 664, and is now 644 (shared: go-w)",
      ]);
      writeFileSync(join(cwd, "a.tar"), tarOf(tarEntry("x", { mode: 0o666 })));
      assert.deepEqual(await lines("check --archive a.tar"), [
        "::error file=a.tar::x is 666, and should be 644 (shared: go-w)",
      ]);
      for (const args of [["--format=gitlab"], ["--format=github", "--json"]]) {
        assert.equal((await modebits(["check", ...args], { cwd })).status, 2);
      }
    },
  ));

test("under --format github, no name becomes a command or ends a property", () =>
  withRules(
    { "a,b:c%0A\r\n::stop-commands::x\x1b##[error]": 0o666 },
    [{ match: ["a*", "##[group]"], mode: "go-w" }],
    async (cwd) => {
      const { stdout, stderr } = await modebits(["check", "--format", "github"], { cwd });
      const [annotation, summary, end] = stdout.split("\n");
      assert.match(
        annotation,
        /^::error file=a%2Cb%3Ac%250A%0D%0A%3A%3Astop-commands%3A%3Ax[^:,]*::'a,b:c%250A'[ -~]*$/,
      );
      assert.deepEqual(
        [/^\d/.test(summary), end, /matched nothing/.test(stderr), (stdout + stderr).includes("##[")],
        [true, "", true, false],
      );
    },
  ));
