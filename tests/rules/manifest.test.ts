import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as fc from "fast-check";
import { ModebitsError } from "modebits";
import { defaultAdapter } from "modebits/fs";
import { restoreModes, restoreModesSync, saveModes, saveModesSync } from "modebits/rules";
import { execute, failingWith, findProgram, inFolder, makeAll, modeOf, project } from "../support/files.ts";
import { check } from "../support/property.ts";
import { briefly } from "../support/results.ts";
import { refuses, slowTest, testUnless } from "../support/test.ts";
import { build, snapshot } from "../support/trees.ts";
import { formsOf, windowsAdapter } from "../support/walks.ts";

const V1 = readFileSync(join(project, "tests/rules/manifest-v1.mtree"), "utf8");
const V2 = readFileSync(join(project, "tests/rules/manifest-v2.mtree"), "utf8");
const TREE = { "./": 0o755, "a b": 0o644, "bin/": 0o2750, "bin/é#\n": 0o4755 };

const saves = formsOf({ saveModes, saveModesSync }, 1);
for (const [index, [form, restore]] of formsOf({ restoreModes, restoreModesSync }).entries()) {
  test(`${form}: version 2 of the manifest is written, and version 1 is read as people save it`, () =>
    inFolder(async (root) => {
      const [, save] = saves[index];
      symlinkSync("bin", join(makeAll(root, TREE), "link"));
      assert.equal(await save(root), V2);
      assert.equal(await save(root, { exclude: "bin" }), V2.replace(/.*bin.*\n/g, ""));
      for (const saved of [
        V1,
        V1.trimEnd(),
        V1.replaceAll("\n", "\r"),
        `\ufeff${V1.replaceAll("\n", "\r\n")}`,
        Buffer.from(`\ufeff${V1}`, "utf16le"),
      ]) {
        makeAll(root, { "bin/": 0o700, "a b": 0o600 });
        const differences = [
          { path: "a b", before: 0o600, after: 0o644 },
          { path: "bin", before: 0o700, after: 0o2750 },
        ];
        for (const dryRun of [true, false])
          assert.deepEqual(briefly(await restore(root, saved, { dryRun })), { checked: 4, differences, missing: [] });
        assert.equal(await save(root), V2);
      }
    }));

  test(`${form}: what is gone, of another type, a link or behind one is missing, and is left alone`, () =>
    inFolder(async (folder) => {
      const root = makeAll(join(folder, "tree"), { "dir/": 0o700, file: 0o600 });
      const outside = makeAll(join(folder, "outside"), { "./": 0o700, key: 0o600 });
      symlinkSync(outside, join(root, "way"));
      symlinkSync(join(outside, "key"), join(root, "key"));
      const missing = ["dir", "file/below", "gone", "key", "way/key"];
      const manifest = `/set type=file mode=0755\n${missing.map((path) => `./${path}\n`).join("")}./maybe optional\n./file nochange\n`;
      assert.deepEqual(briefly(await restore(root, manifest)), { checked: 0, differences: [], missing });
      assert.deepEqual(
        [modeOf(join(outside, "key")), modeOf(join(root, "dir")), modeOf(join(root, "file"))],
        [0o600, 0o700, 0o600],
      );
      await assert.rejects(restore(join(folder, "none"), manifest), { code: "ENOENT", missing: [] });
    }));
}

test("a damaged manifest is refused whole, with its line", () =>
  inFolder((root) => {
    makeAll(root, { "./": 0o700, f: 0o600 });
    const cases = [
      ...["../x", "./a/../../x", "/etc/passwd", "./\\056\\056/x"].map((path) => [
        `${path} mode=644\n`,
        /is outside the root/,
      ]),
      ["..\n", /climbs out/],
      ...["./a\\057b", "./a\\000", "./a\\777", "./a\\q", "./a\0"].map((path) => [
        `${path} mode=644\n`,
        /damaged escape/,
      ]),
      ...["mode=888", "mode=17777", "mode=", "mode=u=z"].map((word) => [`./g ${word}\n`, /is no mode/]),
      ["./f g mode=644\n", /no keyword/],
      ["./g type=pipe mode=644\n", /no type/],
      ["./f/g mode=600\n", /no directory/],
      ...["./g mode=06", "./g mode=644 \\"].map((line) => [line, /middle of a line/]),
    ];
    for (const [rest, message] of cases) {
      refuses(
        () => restoreModesSync(root, `#mtree\n./f type=file mode=755\n${rest}`),
        "INVALID_MANIFEST",
        new RegExp(`line 3: .*${message.source}`),
      );
    }
    refuses(
      () => restoreModesSync(root, `/set type=dir mode=755\n${"abc\n".repeat(10_000)}`),
      "INVALID_MANIFEST",
      /a path is over/,
    );
    for (const empty of ["", "#mtree\n"])
      refuses(() => restoreModesSync(root, empty), "INVALID_MANIFEST", /no entries/);
    assert.equal(modeOf(join(root, "f")), 0o600);
    refuses(() => saveModesSync(root, { adapter: windowsAdapter }), "UNSUPPORTED", /cannot be saved on Windows/);
    refuses(() => saveModesSync(root, { exclude: ["!f"] }), "INVALID_OPTION");
    assert.throws(() => saveModesSync(root, { adapter: { ...defaultAdapter, listSync: failingWith("EIO") } }), {
      code: "EIO",
    });
  }));

slowTest("whatever the text, a restore is refused or stays inside its root", () => {
  const pieces = [
    "\n",
    "\n",
    " ",
    "\\",
    "\\\n",
    "/",
    ".",
    "..",
    "./",
    "a",
    "\\056",
    "\\057",
    "\\M-",
    "\\M^",
    "\\^",
    "#",
    "/set ",
    "/unset ",
    " type=dir",
    " type=file",
    " mode=755",
    " mode=755\n",
    "=",
    "\0",
    "\udcff",
    "é",
  ];
  const noise = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
  const damaged = fc
    .tuple(fc.nat(V1.length), fc.nat(3), noise)
    .map(([at, cut, text]) => V1.slice(0, at) + text + V1.slice(at + cut));
  const counts = { read: 0, refused: 0 };
  const statSync = (path) => {
    assert.match(`${Buffer.from(path)}`, /^fake(\/(?!\.\.?(\/|$))[^/\0]+)*$/);
    return { mode: 0o040700, uid: 0, dev: 1, ino: 2 };
  };
  const property = fc.property(
    fc.oneof(
      damaged,
      noise.map((text) => `/set mode=1\n${text}\n`),
    ),
    (text) => {
      try {
        restoreModesSync("fake", text, { adapter: { statSync }, check: true });
        counts.read++;
      } catch (error) {
        assert.ok(error instanceof ModebitsError && error.code === "INVALID_MANIFEST", error);
        counts.refused++;
      }
    },
  );
  check(property, 5000);
  assert.ok(counts.read > 500 && counts.refused > 500, JSON.stringify(counts));
});

/** Every byte that a name can hold, at its start and at its end, and a FIFO and a link. */
const AWKWARD = `mkdir tree; cd tree; mkfifo -m 620 fifo; ln -s fifo link
  for name in 'sp ace' '#hash' "$(printf 'new\\nline')" "$(printf 'a\\na type=dir mode=777\\n\\n..\\nzx mode=777\\nb')" "$(printf 'end\\334')" é; do mkdir -m 2751 "$name" "$name/in"; : >"$name/in/f"; chmod 4711 "$name/in/f"; done
  for code in $(seq 1 46) $(seq 48 255); do name=$(printf "\\\\$(printf %o $code)x"); for n in "./$name" "./y$(printf "\\\\$(printf %o $code)")z"; do : >"$n"; done; done
  chmod 604 ./[a-m]x; chmod 0 zx`;

const withoutTools = findProgram("bsdtar") && findProgram("mtree") ? undefined : "bsdtar and NetBSD's mtree";

testUnless(withoutTools, "what bsdtar and mtree write is restored", () =>
  inFolder((folder) => {
    const cwd = join(build(join(folder, "side"), AWKWARD), "tree");
    const expected = snapshot(cwd);
    const commands = [
      "bsdtar -cf - --format=mtree .",
      "bsdtar -cf - --format=mtree --options=all,use-set,indent .",
      "bsdtar -cf - --format=mtree-classic .",
      "mtree -c",
      "mtree -c -K sha256",
    ];
    for (const command of commands) {
      execute("sh", ["-c", `${command} >../manifest`], { cwd });
      execute("chmod", ["-R", "=700", "."], { cwd });
      const { missing, differences } = restoreModesSync(cwd, readFileSync(join(cwd, "../manifest")));
      assert.deepEqual([missing, differences.length > 500, snapshot(cwd)], [[], true, expected], command);
    }
  }),
);

// mtree takes a name with * ? or [ for a pattern, however it is escaped.
testUnless(withoutTools, "bsdtar and mtree read what is saved", () =>
  inFolder((folder) => {
    const cwd = join(build(join(folder, "side"), `${AWKWARD}; rm link ./*[*?[]*`), "tree");
    const [expected, saved] = [snapshot(cwd), saveModesSync(cwd)];
    writeFileSync(join(cwd, "../manifest"), saved);
    assert.deepEqual(execute("mtree", ["-f", "../manifest"], { cwd }), { status: 0, stdout: "", stderr: "" });
    execute("chmod", ["-R", "=700", "."], { cwd });
    assert.notEqual(execute("mtree", ["-f", "../manifest"], { cwd }).status, 0);

    const { stdout, stderr } = execute(
      "bsdtar",
      ["-cf", "-", "--format=mtree", "--options=!all,type,mode", "@../manifest"],
      { cwd },
    );
    assert.equal(stderr, "");
    restoreModesSync(cwd, stdout);
    assert.deepEqual(snapshot(cwd), expected);
  }),
);
