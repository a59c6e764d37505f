// The built command under Windows' own Node, run by Wine. `npm test -- windows` runs it.
import assert from "node:assert/strict";
import {
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { dropUnixModes, withoutArchivers } from "../support/archives.ts";
import { execute, findProgram, inFolder, makeAll, modeOf, project } from "../support/files.ts";
import { shell } from "../support/shell.ts";
import { testUnless } from "../support/test.ts";

const node = join(project, ".programs/windows/node.exe");
const missing = findProgram("wine") && existsSync(node) ? undefined : "Wine and Node for Windows";

const { packages } = JSON.parse(readFileSync(join(project, "package-lock.json"), "utf8"));
/** The folders of the packages that are installed with modebits. */
const dependencies = Object.keys(packages).filter((folder) => folder !== "" && !packages[folder].dev);

/** Runs `body(modebits, cwd)`, where `cwd` is C:\app. */
function onWindows(body) {
  return inFolder((folder) => {
    // With its one drive made here, Wine does not add another for the whole file system.
    const drive = join(folder, "wine/drive_c");
    mkdirSync(join(folder, "wine/dosdevices"), { recursive: true });
    symlinkSync("../drive_c", join(folder, "wine/dosdevices/c:"));
    const cwd = makeAll(join(drive, "app"), {
      "bin/": 0o755,
      "bin/a.sh": 0o644,
      "bin/b.sh": 0o644,
      "modebits.json": [0o644, '{ "rules": [{ "mode": "go-w" }] }'],
    });
    cpSync(node, join(drive, "node.exe"));
    for (const name of ["dist", "package.json", ...dependencies]) {
      cpSync(join(project, name), join(drive, name), { recursive: true });
    }
    const env = {
      HOME: folder,
      WINEPREFIX: join(folder, "wine"),
      WINEDEBUG: "-all",
      WINEDLLOVERRIDES: "mscoree,mshtml=",
    };
    // Wine's server keeps a pipe open after its program has ended, so the output goes through files.
    const wine = (...args) => {
      const { status } = execute("sh", ["-c", 'wine "$@" </dev/null >../out 2>../err', "sh", ...args], { cwd, env });
      return {
        status,
        stdout: execute("cat", ["../out"], { cwd }).stdout,
        stderr: execute("cat", ["../err"], { cwd }).stdout,
      };
    };
    const modebits = (...args) => wine("C:\\node.exe", "C:\\dist\\cli.js", ...args);
    // `script` gives the program a terminal, which Wine shows to it as a console.
    const onConsole = (args) =>
      execute("script", ["-qec", `wine 'C:\\node.exe' 'C:\\dist\\cli.js' ${args}`, "/dev/null"], { cwd, env }).stdout;
    try {
      const setUp = wine("winecfg", "-v", "win10");
      assert.equal(setUp.status, 0, `Wine could not be set up: ${setUp.stderr}`);
      body(modebits, cwd, onConsole);
    } finally {
      execute("wineserver", ["-k"], { env });
      execute("wineserver", ["-w"], { env });
    }
  });
}

testUnless(missing, "on Windows, chmod only sets read-only, check and save refuse, and no stray git.exe runs", () =>
  onWindows((modebits, cwd) => {
    assert.deepEqual(modebits("chmod", "-c", "+x", "bin\\*.sh"), { status: 0, stdout: "", stderr: "" });
    assert.deepEqual(modebits("chmod", "-Rc", "D755,F644", "bin"), { status: 0, stdout: "", stderr: "" });
    assert.match(modebits("chmod", "-c", "a-w", "bin\\a.sh").stdout, /changed from 0666 .* to 0444/);
    assert.deepEqual(
      ["a.sh", "b.sh"].map((name) => modeOf(join(cwd, "bin", name)) & 0o200),
      [0, 0o200],
    );
    assert.match(
      modebits("chmod", "-c", "u+w", "C:\\app\\**\\*.sh").stdout,
      /^mode of 'C:\/app\/bin\/a.sh' changed from 0444 .* to 0666 [^\n]*\n$/,
    );
    assert.equal(modebits("chmod", "+x", "bin\\*.txt").status, 1);
    for (const command of ["check", "save"]) {
      const { status, stdout, stderr } = modebits(command);
      assert.deepEqual([status, stdout, /cannot be (checked|saved) on Windows/.test(stderr)], [2, "", true], stderr);
    }
    // Were this copy of Node run in place of git, it would fail with another message.
    linkSync(join(cwd, "../node.exe"), join(cwd, "git.exe"));
    const { status, stderr } = modebits("check", "--git");
    assert.deepEqual([status, /Cannot run git: it is not installed/.test(stderr)], [2, true], stderr);
  }),
);

testUnless(missing ?? withoutArchivers, "on Windows, the modes inside an archive are checked and fixed", () =>
  onWindows((modebits, cwd) => {
    shell(
      cwd,
      "rm modebits.json; mkdir out; script bin/a.sh; tar --mode=666 -czf out/a.tgz bin; zip -qr out/a.zip bin",
    );
    writeFileSync(join(cwd, "out/a.zip"), dropUnixModes(readFileSync(join(cwd, "out/a.zip"))));
    for (const name of ["a.tgz", "a.zip"]) {
      const archive = ["--archive", `out\\${name}`];
      assert.equal(modebits("check", ...archive).status, 1);
      for (const output of [["--output", "C:\\app\\copy"], []]) {
        const { status, stderr } = modebits("fix", ...archive, ...output);
        assert.equal(status, 0, stderr);
      }
      assert.equal(modebits("check", ...archive).status, 0);
      const modes = shell(
        cwd,
        `cmp copy out/${name}; rm -r bin; unzip -q copy || tar -xpf copy; stat -c %a bin bin/a.sh bin/b.sh`,
      );
      assert.equal(modes, "755\n755\n644\n");
    }
    assert.deepEqual(readdirSync(join(cwd, "out")).sort(), ["a.tgz", "a.zip"]);
  }),
);

testUnless(missing, "on a Windows console, a name with accents is shown as it is", () =>
  onWindows((_, cwd, onConsole) => {
    makeAll(cwd, { "café.txt": 0o644 });
    assert.match(onConsole("chmod -v a-w café.txt"), /café\.txt/);
    assert.match(onConsole("chmod a-w déjà.txt"), /déjà\.txt/);
  }),
);
