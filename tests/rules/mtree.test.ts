// Manifests as other tools and people write them, and manifests that have been cut short.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { restoreModesSync, saveModesSync } from "modebits/rules";
import { modebits } from "../support/command.ts";
import { execute, findProgram, inFolder, makeAll, project } from "../support/files.ts";
import { sample } from "../support/property.ts";
import { briefly } from "../support/results.ts";
import { refuses, slowTest, testUnless } from "../support/test.ts";

const V2 = readFileSync(join(project, "tests/rules/manifest-v2.mtree"), "utf8");
const withoutTools = findProgram("bsdtar") && findProgram("mtree") ? undefined : "bsdtar and NetBSD's mtree";

/** What a restore would do, as `path mode`, `path missing` and `kind: message`. */
function plan(root, manifest) {
  const warnings = [];
  const onWarning = ({ kind, message }) => warnings.push(`${kind}: ${message}`);
  const { differences, missing } = restoreModesSync(root, manifest, { dryRun: true, onWarning });
  const changes = differences.map(({ path, after }) => `${path} ${after.toString(8)}`);
  return [...changes, ...missing.map((path) => `${path} missing`), ...warnings];
}

function inTree(body) {
  return inFolder((root) => {
    symlinkSync("a", join(makeAll(root, { a: 0o600, "[id].js": 0o600, "d/": 0o700, "d/f": 0o600 }), "link"));
    return body(root);
  });
}

test("each part of mtree(5) is read as it says", () =>
  inTree((root) => {
    const cases = {
      "./a mode=u=rwx,go=rx": ["a 755"],
      "./a mode=a+r,u+ws\n./d type=dir mode=a=rX": ["a 4644", "d 555"],
      "./a type=file\n./gone type=file\n./d type=file": ["d missing", "gone missing"],
      "/set mode=644\n/unset all\n./a": [],
      "./a mode=640\n./a type=file\n./d type=file mode=1\n./d type=dir mode=750": ["a 640", "d 750"],
      "./a mode=644 xattr.user.tag=YQ== sha256digest=00 # the rest is=a comment \\\n./d mode=750": ["a 644", "d 750"],
      "./a type=dir mode=644 nochange\n./link nochange\n./gone nochange": ["gone missing"],
      "/set type=file\n./d nochange\n./d/f mode=644": ["d/f 644"],
      "./gone type=dir optional\n./gone/x mode=644\n./d type=dir optional\n./d/x mode=644": ["d/x missing"],
      "./a type=dir optional\n./link type=file optional": ["a missing", "link missing"],
      "./d/x mode=644\n./d type=dir mode=750 ignore\n./d/f mode=644": ["d 750"],
      "./[id].js mode=644\n./\\052.js mode=644": ["[id].js 644", "*.js missing"],
    };
    for (const [text, expected] of Object.entries(cases)) assert.deepEqual(plan(root, `${text}\n`), expected, text);
  }));

test("what a restore does not look at gets a warning", () =>
  inTree((root) => {
    assert.deepEqual(plan(root, "/set uname=root\n./a mdoe=644\n./d/* mode=644 optional\n"), [
      "owners: the manifest has owners, which are not compared",
      'rules: the manifest has keywords that are not known, and are passed over: "mdoe"',
      "rules: 'd/*' in the manifest was taken as a name, and not as a pattern; a rules file can have patterns",
    ]);
  }));

slowTest("a manifest may be gzipped, within the same limit", () =>
  inTree((root) => {
    const gzipped = gzipSync("./a mode=644\n");
    assert.deepEqual(plan(root, gzipped), ["a 644"]);
    refuses(() => plan(root, gzipped.subarray(0, -1)), "INVALID_MANIFEST", /gzipped, and cut short/);
    const mebibyte = gzipSync(Buffer.alloc(2 ** 20, "\n"));
    refuses(() => plan(root, Buffer.concat(Array(257).fill(mebibyte))), "TOO_LARGE");
  }),
);

test("a last line with no newline is taken only if it cannot have lost part of its mode", () =>
  inTree((root) => {
    const whole = [
      "./a mode=644",
      "./a mode=0644",
      "./a mode=277 type=file",
      "./a mode=277 # note",
      "#mtree\n./a mode=0277",
    ];
    for (const text of whole) assert.equal(plan(root, text).length, 1, text);
    const cut = [
      "./a mode=277",
      "./a mode=0277",
      "#mtree\n./a mode=277",
      "./a mode=u=r",
      "/set mode=644\n./a",
      "./a type=file",
    ];
    for (const text of cut) refuses(() => plan(root, text), "INVALID_MANIFEST", /middle of a line/);
  }));

test("version 2 is written by a script and by the command, and read as people save it", () =>
  inFolder(async (root) => {
    makeAll(root, { "./": 0o755, "a b": 0o644, "bin/": 0o2750, "bin/é#\n": 0o4755 });
    assert.deepEqual([saveModesSync(root), (await modebits(["save", root])).stdout], [V2, V2]);
    const forms = [V2, V2.trimEnd(), V2.replaceAll("\n", " \r\n"), V2.replaceAll("\n", "\r"), `${V2}\n\n`, V2 + V2];
    for (const saved of [...forms, Buffer.from(`\ufeff${V2}`, "utf16le")]) {
      assert.deepEqual(briefly(restoreModesSync(root, saved)), { checked: 4, differences: [], missing: [] });
    }
    const start = `${V2.split("\n").slice(0, 4).join("\n")}\n`;
    for (const cut of [start, start + V2, V2 + start]) refuses(() => plan(root, cut), "INVALID_MANIFEST", /cut short/);
    for (let length = 0; length < V2.trimEnd().length; length++) {
      refuses(() => plan(root, V2.slice(0, length)), "INVALID_MANIFEST");
    }
  }));

test("a manifest in another encoding is refused, with the cause", () =>
  inFolder((root) => {
    refuses(() => plan(root, Buffer.from(V2, "utf16le")), "INVALID_MANIFEST", /UTF-16 with no byte order mark/);
    refuses(() => plan(root, Buffer.from("./é mode=644\n", "latin1")), "INVALID_MANIFEST", /line 1: .* not UTF-8/);
  }));

testUnless(withoutTools, "whichever writer's output is cut at whichever byte, no entry gets a wrong mode", () =>
  inFolder((cwd) => {
    const modes = { "./": 0o755, a: 0o644, ab: 0o4755, b: 0o644, c: 0o6750, "d/": 0o2775, "d/e/": 0o1777, "d/f": 0o40 };
    makeAll(cwd, modes);
    const commands = [
      "bsdtar -cf - --format=mtree .",
      "bsdtar -cf - --format=mtree --options='!all,mode,type,use-set' .",
      "bsdtar -cf - --format=mtree --options='!all,mode' .",
      "bsdtar -cf - --format=mtree-classic .",
      "mtree -c",
      "mtree -c -k mode",
    ];
    const manifests = [
      saveModesSync(cwd),
      ...commands.map((command) => execute("sh", ["-c", command], { cwd }).stdout),
    ];
    for (const manifest of manifests) {
      assert.equal(restoreModesSync(cwd, manifest).checked, 8, manifest);
      for (let length = 0; length < manifest.length; length++) {
        const cut = manifest.slice(0, length);
        try {
          assert.deepEqual(restoreModesSync(cwd, cut, { dryRun: true }).differences, [], cut);
        } catch (error) {
          if (error.code !== "INVALID_MANIFEST") throw error;
        }
      }
    }
  }),
);

testUnless(withoutTools, "bsdtar and mtree read version 2", () =>
  inFolder((cwd) => {
    const input = saveModesSync(makeAll(cwd, { a: 0o640, "d/": 0o2750 }));
    assert.deepEqual(execute("mtree", [], { cwd, input }), { status: 0, stdout: "", stderr: "" });
    assert.deepEqual(execute("bsdtar", ["-tf", "-"], { cwd, input }), {
      status: 0,
      stdout: ".\n./a\n./d\n",
      stderr: "",
    });
  }),
);

slowTest("save refuses a path or a size that restore would", () => {
  const tree = (name, count, depth) => ({
    statSync: (path) => ({ mode: path.split("/").length > depth ? 0o100644 : 0o040755, uid: 0, dev: 1, ino: 2 }),
    listSync: () => Array(count).fill(name),
  });
  const deep = tree("n".repeat(255), 1, 64);
  assert.equal(
    restoreModesSync("fake", saveModesSync("fake", { adapter: deep }), { adapter: deep, check: true }).checked,
    65,
  );
  assert.throws(() => saveModesSync("fake", { adapter: tree("n".repeat(255), 1, 65) }), { code: "ENAMETOOLONG" });
  refuses(() => saveModesSync("fake", { adapter: tree("n".repeat(16_000), 17_000, 1) }), "TOO_LARGE");
});

slowTest("paths that are thousands of folders deep are read, but not so many that they would fill the memory", () =>
  inTree((root) => {
    const deep = Array.from({ length: 300 }, (_, index) => `./x${index}/${"d/".repeat(8000)}f mode=644\n`).join("");
    assert.equal(restoreModesSync(root, `${deep}./d ignore\n./x0 optional\n`).missing.length, 299);
    const entered = `${"n".repeat(16_000)} type=dir\n${"f\n".repeat(17_000)}`;
    refuses(() => restoreModesSync(root, entered), "INVALID_MANIFEST", /paths add up to over 256 Mi characters/);
  }),
);

test("a manifest with random bytes is refused with nothing changed, or is restored for good", () =>
  inTree((root) => {
    const original = saveModesSync(root);
    const changed = [
      original.replaceAll("=0600", "=0640"),
      "/set mode=640\na\nd type=dir mode=750\nf\n..\nlink type=link\n",
    ];
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("\n\\/. =7#")));
    const outcomes = new Set();
    for (const [index, edits] of sample(
      fc.array(fc.tuple(fc.nat(), byte), { minLength: 1, maxLength: 3 }),
      400,
    ).entries()) {
      const manifest = Buffer.from(changed[index % changed.length]);
      for (const [choice, value] of edits) manifest[choice % manifest.length] = value;
      try {
        restoreModesSync(root, manifest);
      } catch (error) {
        outcomes.add(error.code);
        assert.deepEqual([error.name, saveModesSync(root)], ["ModebitsError", original], `${edits}`);
        continue;
      }
      outcomes.add("restored");
      assert.deepEqual(restoreModesSync(root, manifest, { check: true }).differences, [], `${edits}`);
      restoreModesSync(root, original);
    }
    assert.ok(outcomes.has("restored") && outcomes.has("INVALID_MANIFEST"));
  }));
