// Twin trees: GNU chmod -R changes one, chmodTree the other.
import assert from "node:assert/strict";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { chmodTree, chmodTreeSync } from "modebits/fs";
import { arbitraryExpression } from "modebits/testing";
import { execute, inFolder, runtime, withoutGnu, withUmask } from "../support/files.ts";
import { asNobody, outcomesOf, program, programAsNobody, runCommand, withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { testUnless } from "../support/test.ts";
import { arbitraryTree, build, buildTwins, snapshot } from "../support/trees.ts";
import { formsOf, WALKS } from "../support/walks.ts";

const missing = withoutGnu ?? withoutRoot;
const expression = fc.oneof(
  arbitraryExpression(),
  fc.constantFrom("u+rwX", "644", "755", "a=rX,u+w", "go-w", "g+s", "u=rwx,g=u"),
);
const cases = sample(
  fc.tuple(arbitraryTree({ bytes: true, foreign: true }), expression, fc.constantFrom("tree", "tree/", "link")),
  40,
);

// Deno's own calls cannot reach the names that are not UTF-8.
const forms = formsOf({ chmodTree, chmodTreeSync }).filter(
  ([form]) => runtime !== "deno" || !form.includes("portable"),
);

testUnless(missing, "as root, generated trees end up as with chmod -R", () =>
  inFolder(async (folder) => {
    for (const [index, [script, change, root]] of cases.entries()) {
      const [gnu, ours] = buildTwins(join(folder, `${index}`), script);
      await withUmask(0o027, async () => {
        assert.equal(execute("chmod", ["-R", "--", change, root], { cwd: gnu }).status, 0);
        await forms[index % forms.length][1](`${ours}/${root}`, change);
      });
      assert.deepEqual(snapshot(ours), snapshot(gnu), `${script}\nchmod -R ${change} ${root}`);
    }
  }),
);

testUnless(missing, "as an ordinary user, generated trees end up as with chmod -R", () =>
  inFolder((folder) => {
    const command = programAsNobody("tests/fs/call.ts", folder);
    const runs = cases.map(([script, change, root], index) => {
      const [gnu, ours] = buildTwins(join(folder, `${index}`), script);
      const before = snapshot(gnu);
      const { stderr } = runCommand([...asNobody, "chmod"], ["-R", "--", change, root], { cwd: gnu });
      return {
        gnu,
        ours,
        before,
        stderr,
        call: [`${ours}/${root}`, change],
        label: `${script}\nchmod -R ${change} ${root}`,
      };
    });
    const outcomes = ["chmodTree", "chmodTreeSync"].flatMap((name, half) => {
      const calls = runs.slice(20 * half, 20 * half + 20).map((run) => run.call);
      return outcomesOf(command, folder, name, ...calls);
    });

    for (const [index, { gnu, ours, before, stderr, label }] of runs.entries()) {
      const theirs = new Set(snapshot(gnu));
      // One known difference: GNU rewrites an entry that is right, and the kernel then drops a foreign group's setgid.
      const untouchedSetgid = (line) => before.includes(line) && / .{6}[sS].{3}$/.test(line);
      assert.deepEqual(
        snapshot(ours).filter((line) => !theirs.has(line) && !untouchedSetgid(line)),
        [],
        label,
      );
      const denied = outcomes[index].errors?.filter(({ code }) => code === "EACCES") ?? [];
      assert.equal(denied.length, stderr.split("Permission denied").length - 1, label);
    }
    assert.ok(outcomes.some((outcome) => outcome.errors?.some(({ code }) => code === "EPERM")));
    assert.ok(outcomes.some((outcome) => outcome.errors?.some(({ code }) => code === "EACCES")));
  }),
);

for (const [kind, mode] of [
  ["private", "755"],
  ["shared", "777"],
]) {
  testUnless(withoutGnu, `a ${kind} tree deeper than PATH_MAX ends up as with chmod -R`, () =>
    inFolder(async (folder) => {
      const name = "語".repeat(80);
      const script = `mkdir tree; cd tree; for i in $(seq 45); do mkdir -m ${mode} ${name}; : >file; cd -P ${name}; done`;
      const gnu = build(join(folder, "gnu"), `bash -ec '${script}'`);
      execute("chmod", ["-R", "o-r,u+x", "tree"], { cwd: gnu });
      for (const [form, changeTree] of formsOf({ chmodTree })) {
        const ours = build(join(folder, form), `bash -ec '${script}'`);
        assert.deepEqual(await changeTree(join(ours, "tree"), "o-r,u+x"), { changed: 91, unchanged: 0 });
        assert.deepEqual(snapshot(ours, "%d %f %M"), snapshot(gnu, "%d %f %M"));
      }
    }),
  );
}

testUnless(
  withoutGnu,
  "a name that is not UTF-8 is changed, or by Deno's own calls reported, even beside its mangled twin",
  () =>
    inFolder(async (folder) => {
      const root = build(
        join(folder, "tree"),
        `umask 077; : >"$(printf 'x\\377')"; : >"$(printf 'y\\377')"; : >'y\ufffd'`,
      );
      chmodSync(root, 0o700);
      assert.equal(readdirSync(root).length, 3);
      for (const [index, adapter] of Object.values(WALKS).entries()) {
        const errors = [];
        const { changed } = await chmodTree(
          root,
          { files: 0o640 + index },
          { adapter, onError: (error) => errors.push(error.code) },
        );
        assert.deepEqual([changed, errors], runtime === "deno" && adapter ? [1, ["EILSEQ", "EILSEQ"]] : [3, []]);
      }
    }),
);

testUnless(
  missing,
  "an ordinary user who is locked out is pointed to { files, directories }, and u+rwX repairs it",
  () =>
    inFolder((folder) => {
      const command = programAsNobody("tests/fs/call.ts", folder);
      const root = build(join(folder, "tree"), "mkdir -p a/b; : >a/b/f; chown -R nobody .");
      const call = (...args) => outcomesOf(command, folder, "chmodTree", [root, ...args])[0];
      for (const change of ["644", "300"]) {
        assert.match(call(change).message, /Permission denied.*\{ files, directories \}/);
        assert.doesNotMatch(call(change).message, /files, directories/);
        assert.equal(call("u+rwX", { dryRun: true }).code, "EACCES");
        assert.deepEqual(call("u+rwX").result, { changed: 1, unchanged: 3 });
      }
    }),
);

testUnless(withoutGnu, "a private tree may be deeper than the limit on descriptors", () =>
  inFolder((folder) => {
    const script = `umask 077; mkdir -p tree${"/d".repeat(600)}; d=tree; for i in $(seq 600); do : >$d/a >$d/z; d+=/d; done`;
    const root = join(build(join(folder, "side"), script), "tree");
    const limited = ["sh", "-c", 'ulimit -n 128; exec "$@"', "sh", ...program("tests/fs/call.ts", folder)];
    const [{ result }] = outcomesOf(limited, folder, "fixTree", [root, { rules: [{ mode: "D711,F604" }] }]);
    assert.deepEqual(
      [result.differences.length, new Set(snapshot(root, "%M"))],
      [1801, new Set(["", "-rw----r--", "drwx--x--x"])],
    );
  }),
);
