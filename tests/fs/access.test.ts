// The kernel is the judge.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chmodSync, lchownSync, symlinkSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import * as fc from "fast-check";
import { Rights } from "modebits";
import { defaultAdapter, explainAccess, explainAccessSync } from "modebits/fs";
import { aclsByGetfacl } from "../../lib/fs/adapters/acls.ts";
import { execute, failingWith, findProgram, inFolder, makeAll } from "../support/files.ts";
import { compile, withoutCompiler, withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { shell } from "../support/shell.ts";
import { testUnless } from "../support/test.ts";
import { isNative, windowsAdapter } from "../support/walks.ts";

const missing = withoutRoot ?? withoutCompiler ?? (findProgram("setfacl") ? undefined : "setfacl");

const ENTRIES = ["a/", "a/b/", "a/b/f", "a/f", "c/", "c/f"];
const LINKS = {
  "c/up": "../a/b",
  "a/b/file": "../../c/f",
  "a/chain": "../c/up/file",
  "c/loop": "loop",
  "c/whole": "/a/f",
};
const PATHS = [
  ...ENTRIES,
  ...Object.keys(LINKS),
  "c/up/f",
  "c/up/../f",
  "a/b/../../c/./f",
  "c/up/",
  "a//b/.",
  "a/f/",
  "a/f/x",
  "a/none",
];

const id = fc.constantFrom(0, 5001, 5002, 5003);
const aclEntry = fc.tuple(fc.constantFrom("u", "g"), id, fc.nat(7)).map((parts) => parts.join(":"));
const arbitraryEntry = fc.record({
  uid: id,
  gid: id,
  mode: fc
    .tuple(fc.integer({ min: 0, max: 0o1777 }), fc.constantFrom(0, 0, 0o111, 0o011))
    .map(([mode, search]) => mode | search),
  acl: fc.oneof(fc.constant([]), fc.array(aclEntry, { minLength: 1, maxLength: 4 })),
});
const arbitraryQuestion = fc.record({
  uid: id,
  gid: id,
  group: id,
  rights: fc.nat(7),
  path: fc.constantFrom(...PATHS),
});
const several = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });

testUnless(missing, "allowed is what the user really gets, in 6,000 generated cases", () =>
  inFolder((folder) => {
    chmodSync(folder, 0o755);
    const kernel = compile("access", folder);
    const seen = new Set();
    for (const [index, [entries, questions]] of sample(
      fc.tuple(several(arbitraryEntry, 6), several(arbitraryQuestion, 100)),
      60,
    ).entries()) {
      const root = makeAll(
        join(folder, `${index}`),
        Object.fromEntries(["./", ...ENTRIES].map((name) => [name, 0o755])),
      );
      for (const [name, target] of Object.entries(LINKS))
        symlinkSync(target.replace(/^\//, `${root}/`), join(root, name));
      for (const [place, { uid, gid, mode, acl }] of entries.entries()) {
        const path = join(root, ENTRIES[place]);
        lchownSync(path, uid, gid);
        if (acl.length > 0) assert.equal(execute("setfacl", ["-m", acl.join(), path]).stderr, "");
        chmodSync(path, mode);
      }
      // Where each answer costs a run of getfacl, the same one is not asked for twice.
      const paths = [
        ...new Set(
          ENTRIES.flatMap((name) => explainAccessSync(join(root, name), [], { uid: 0 }).steps.map(({ path }) => path)),
        ),
      ];
      const acls = defaultAdapter.aclsSync(paths);
      assert.deepEqual(acls, aclsByGetfacl(paths));
      const adapter = { ...defaultAdapter, aclsSync: (asked) => asked.map((path) => acls[paths.indexOf(path)]) };

      const input = questions
        .map(({ uid, gid, group, rights, path }) => `${uid} ${gid} ${group} ${rights} ${root}/${path}\n`)
        .join("");
      const answers = execute(kernel, [], { input }).stdout.split("\n");
      for (const [place, { uid, gid, group, rights, path }] of questions.entries()) {
        let code = "";
        try {
          const { allowed, steps, aclsRead } = explainAccessSync(`${root}/${path}`, rights, {
            uid,
            gid,
            groups: [group],
            adapter,
          });
          assert.deepEqual(
            [aclsRead, steps.findIndex((step) => !step.allowed)],
            [true, allowed ? -1 : steps.length - 1],
          );
          seen.add(`${steps.at(-1).as} ${allowed}`);
          code = allowed ? "OK" : "EACCES";
        } catch (error) {
          code = error.code;
        }
        assert.equal(
          `${{ OK: 0, ...constants.errno }[code]}`,
          answers[place],
          `${code} ${JSON.stringify([entries, questions[place]])}`,
        );
      }
    }
    assert.equal(seen.size, 10, "every class has both allowed and refused");
  }),
);

test("the steps of a relative path start at the working directory, for the caller", () =>
  inFolder(async (folder) => {
    makeAll(folder, { "d/": 0o700, "d/f": 0o600 });
    const saved = process.cwd();
    process.chdir(folder);
    try {
      const { allowed, steps } = await explainAccess("d/f", ["read", "write"]);
      const as = process.getuid() === 0 ? "root" : "user";
      assert.deepEqual([allowed, steps.map(({ path }) => path)], [true, [folder, `${folder}/d`, `${folder}/d/f`]]);
      assert.deepEqual(steps[2], {
        path: `${folder}/d/f`,
        mode: 0o600,
        uid: process.getuid(),
        gid: process.getgid(),
        as,
        needed: 6,
        allowed,
      });
      assert.equal(steps[0].needed, Rights.flags.execute);
      assert.equal(
        explainAccessSync("d", "read", { adapter: { ...defaultAdapter, aclsSync: undefined } }).aclsRead,
        false,
      );
      for (const options of [{ uid: "root" }, { gid: -1 }, { groups: 5 }])
        await assert.rejects(explainAccess("d", "read", options), { code: "INVALID_OPTION" });
      await assert.rejects(explainAccess("d", "r"), { code: "UNKNOWN_FLAG" });
      await assert.rejects(explainAccess("d", 8), { code: "UNKNOWN_BITS" });
      const unreadable = { ...defaultAdapter, aclsSync: failingWith("EIO") };
      await assert.rejects(explainAccess("d", "read", { adapter: unreadable }), {
        code: "EIO",
        message: /read the ACL/,
      });
      await assert.rejects(explainAccess("", "read"), { code: "ENOENT" });
      await assert.rejects(explainAccess("d", "read", { adapter: windowsAdapter }), { code: "UNSUPPORTED" });
    } finally {
      process.chdir(saved);
    }
  }));

testUnless(missing, "a file system with no ACLs gives empty ones, and a missing file gives no answer", () =>
  inFolder((folder) => {
    assert.deepEqual(defaultAdapter.aclsSync(["/proc/version"]), [[]]);
    const ask = () => defaultAdapter.aclsSync([join(folder, "gone")]);
    if (isNative(undefined)) assert.throws(ask, { code: "ENOENT" });
    else assert.equal(ask(), undefined);
  }),
);

test("a sandbox that hides the caller's own ids gives an error that says so", () => {
  const { geteuid } = process;
  process.geteuid = failingWith("EACCES");
  try {
    assert.throws(() => explainAccessSync(".", "read"), { code: "EACCES", message: /read the user of "this process"/ });
  } finally {
    process.geteuid = geteuid;
  }
});

testUnless(missing, "getfacl can be asked about a name that is not UTF-8, unless it also has a newline", () =>
  inFolder((folder) => {
    shell(folder, "text $'\\351' $'\\351\\n'; setfacl -m u:5001:rw $'\\351'");
    const [plain, withNewline] = ["\xe9", "\xe9\n"].map((name) => Buffer.from(`${folder}/${name}`, "latin1"));
    const acl = [
      { kind: "user", id: 5001, rights: 6 },
      { kind: "owning-group", id: 0, rights: 4 },
    ];
    assert.deepEqual([aclsByGetfacl([folder, plain]), aclsByGetfacl([withNewline])], [[[], acl], undefined]);
  }),
);

// The setting is the whole machine's, so a test must not turn it on.
testUnless(withoutRoot, "under fs.protected_symlinks, a stranger's link in a directory like /tmp is not followed", () =>
  inFolder((folder) => {
    const link = join(makeAll(folder, { "open/": 0o1777, "open/f": 0o644 }), "open/link");
    symlinkSync("f", link);
    const follows = ({ uid = 0, owner = 5001, mode = 0o1777, readAtSync = () => Buffer.from("1") }) => {
      chmodSync(folder, 0o755);
      chmodSync(join(folder, "open"), mode);
      lchownSync(link, owner, 0);
      const { allowed, steps } = explainAccessSync(link, "read", {
        uid,
        adapter: { ...defaultAdapter, readAtSync },
      });
      assert.equal(steps.at(-1).path, allowed ? join(folder, "open/f") : link);
      return allowed;
    };
    assert.deepEqual([{}, { uid: 5002 }].map(follows), [false, false]);
    const settings = [() => Buffer.from("0"), failingWith("ENOENT")].map((readAtSync) => ({ readAtSync }));
    assert.ok([{ uid: 5001 }, { owner: 0, uid: 5002 }, { mode: 0o777 }, { mode: 0o1775 }, ...settings].every(follows));
  }),
);
