// What checkArchive and fixArchive judge, whatever the format.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { checkArchive, checkTree, fixArchive } from "modebits/rules";
import { ContentProbe } from "../../lib/rules/content/probe.ts";
import {
  checkBytes,
  linesOf,
  programWithTables,
  RULES,
  tarEntry,
  tarOf,
  testWithArchivers,
} from "../support/archives.ts";
import { buildBinaries, withoutToolchains } from "../support/binaries.ts";
import { openBelow } from "../support/files.ts";
import { briefly } from "../support/results.ts";

const EVERY_FORMAT = "tar -cf a.tar $names; tar -czf a.tgz $names; zip -qry a.zip $names";
const ARCHIVES = ["a.tar", "a.tgz", "a.zip"];
const hardLink = (name, link, mode = 0o644) => tarEntry(name, { type: "1", link, mode });

testWithArchivers("strip is 1 only for one folder with a package.json, and that folder is the root", async (at) => {
  const pathsIn = async (names, strip = undefined) => {
    const entries = names.map((name) => tarEntry(name, { type: name.endsWith("/") ? "5" : "0", mode: 0o600 }));
    const { differences } = await checkBytes(at("a.tar"), tarOf(...entries), RULES, { strip });
    return differences.map(({ path }) => path);
  };
  assert.deepEqual(await pathsIn(["package/package.json", "package/a/b"]), ["a/b", "package.json"]);
  assert.deepEqual(await pathsIn(["./", "./node/", "./node/package.json"]), ["", "package.json"]);
  assert.deepEqual(await pathsIn(["./", "./package.json"]), ["", "package.json"]);
  assert.deepEqual(await pathsIn(["app/a", "app/b/package.json"]), ["app/a", "app/b/package.json"]);
  assert.deepEqual(await pathsIn(["app/package.json", "app2/a"]), ["app/package.json", "app2/a"]);
  assert.deepEqual(await pathsIn(["../package.json"]), ["../package.json"]);
  assert.deepEqual(await pathsIn(["package/package.json"], 0), ["package/package.json"]);
  assert.deepEqual(await pathsIn(["a/", "a/file", "a/b/", "a/b/c", "x/y/c"], 2), ["", "c", "c"]);
});

testWithArchivers("a name is only text, even if it leads out of the archive", async (at, sh) => {
  sh("mkdir inner; text victim; chmod 600 victim");
  const names = ["../victim", at("victim"), "a//b/./c", "\x1b[2J", "caf\xe9"];
  writeFileSync(at("inner/a.tar"), tarOf(...names.map((name) => tarEntry(name, { mode: 0o600 }))));
  const { differences } = await fixArchive(at("inner/a.tar"), { rules: [{ match: "**", mode: "a+r" }] });
  const paths = differences.map(({ path }) => path);
  assert.deepEqual(paths, ["\x1b[2J", "../victim", "a/b/c", "caf\udce9", at("victim").slice(1)].sort());
  assert.deepEqual([sh("stat -c %a victim"), readdirSync(at("inner"))], ["600\n", ["a.tar"]]);
});

testWithArchivers("hard links change together, and must want the same mode", async (at, sh) => {
  const script = tarEntry("a", { data: "#!/bin/sh\n" });
  writeFileSync(at("a.tar"), tarOf(script, hardLink("b", "./a"), hardLink("c", "b"), tarEntry("d")));
  const original = readFileSync(at("a.tar"));
  const conflict = { rules: [{ mode: "a+x" }, { match: "c", mode: "go=" }] };
  await assert.rejects(fixArchive(at("a.tar"), conflict, { output: at("copy") }), {
    code: "EINVAL",
    path: at("a.tar/a"),
    message: /it should be 0755, but its hard link "c" should be 0700 .*; and 3 more failed$/,
    checked: 0,
    differences: [],
  });
  const failed = [];
  const partial = await checkArchive(at("a.tar"), conflict, { onError: ({ path }) => failed.push(path) });
  assert.deepEqual([linesOf(partial), failed], [["d 644 755"], ["a", "b", "c"].map((name) => at(`a.tar/${name}`))]);
  assert.deepEqual([readFileSync(at("a.tar")), existsSync(at("copy"))], [original, false]);

  const throughLink = { exclude: "a", rules: [{ match: "c", content: "script", mode: "a+x" }] };
  assert.deepEqual(linesOf(await fixArchive(at("a.tar"), throughLink)), ["c 644 755"]);
  assert.equal(sh("tar -tvf a.tar | cut -c 2-10"), `${"rwxr-xr-x\n".repeat(3)}rw-r--r--\n`);
});

testWithArchivers("a hard link's own header must be right, and one that leads nowhere is a failure", async (at) => {
  const symlink = tarEntry("s", { type: "2", link: "a", mode: 0o777 });
  writeFileSync(at("a.tar"), tarOf(tarEntry("a"), hardLink("b", "a", 0o777), symlink, hardLink("t", "s", 0o777)));
  assert.deepEqual(linesOf(await fixArchive(at("a.tar"), RULES)), ["b 777 644"]);
  assert.deepEqual(briefly(await checkArchive(at("a.tar"), RULES)), { checked: 2, differences: [], unused: [] });
  await assert.rejects(checkBytes(at("a.tar"), tarOf(hardLink("b", "a"), tarEntry("a"))), {
    code: "ENOENT",
    message: /a hard link to a name that does not come before it/,
  });
});

testWithArchivers(
  "the entries of a repeated name are all fixed, count once, and must want the same mode",
  async (at, sh) => {
    sh("text a; chmod 600 a; tar -cf a.tar a a; chmod 666 a; tar -rf a.tar a; chmod 644 a; tar -rf a.tar a");
    await assert.rejects(fixArchive(at("a.tar"), { rules: [{ mode: "go-w" }] }), {
      code: "EINVAL",
      message: /more than once, and should be 0600 in one place but 0644 in another/,
    });
    const fixed = await fixArchive(at("a.tar"), RULES);
    assert.deepEqual([fixed.checked, linesOf(fixed)], [1, ["a 666 644"]]);
    assert.equal(sh("tar -tvf a.tar | cut -c 2-10"), "rw-r--r--\n".repeat(4));

    sh(`text one two; chmod 600 one two; bsdtar --format=zip -s /two/one/ -cf a.zip one two`);
    assert.deepEqual(linesOf(await fixArchive(at("a.zip"), RULES)), ["one 600 644"]);
    assert.equal(sh("zipinfo a.zip | grep -c '^-rw-r--r--.* one$'"), "2\n");
  },
);

testWithArchivers(
  "content is told as on disk, wherever a program keeps its tables",
  async (at, sh) => {
    sh(`cp -r ${buildBinaries()} tree`);
    const far = 3 << 20;
    const layouts = {
      forward: [far, far + 8192],
      back: [far, far - 8192],
      close: [far, far - 100_000],
      small: [9000, 64],
    };
    for (const [name, [table, dynamic]] of Object.entries(layouts)) {
      writeFileSync(at(`tree/moved-${name}`), programWithTables(table, dynamic));
    }
    sh(
      `chmod 600 tree/*; names=tree; ${EVERY_FORMAT}; zip -qr0 stored.zip tree; fallocate -d tree/moved-back; tar -cSf sparse.tar tree`,
    );
    const kinds = ["script", "executable", "library", "other"];
    const config = { rules: kinds.map((content) => ({ content, mode: "a+r" })) };
    const { differences } = await checkTree(at("tree"), config);
    assert.deepEqual(
      differences.filter(({ path }) => path.startsWith("moved")).map(({ rules }) => rules),
      Object.keys(layouts).map(() => [1]),
    );
    for (const archive of [...ARCHIVES, "stored.zip", "sparse.tar"]) {
      assert.deepEqual((await checkArchive(at(archive), config, { strip: 1 })).differences, differences, archive);
    }
  },
  withoutToolchains,
);

test("a program's kind does not depend on the pieces that its bytes come in", () => {
  // The section that tells its kind starts in the first mebibyte, which is kept, and ends after it.
  const program = programWithTables(64, 2 ** 20 - 400);
  for (const length of [7, 100, 4096, program.length]) {
    const probe = new ContentProbe(program.length);
    for (let position = 0; position < program.length; position += length) {
      probe.see({ position, bytes: program.subarray(position, position + length) });
    }
    assert.equal(probe.finish(), "executable");
  }
});

testWithArchivers("bad options and a missing file are refused, and a signal stops the work", async (at, sh) => {
  sh(`text a; chmod 600 a; names=a; ${EVERY_FORMAT}`);
  for (const options of [{ strip: -1 }, { strip: "1" }, { dryrun: true }, { output: "" }, { output: "-" }]) {
    await assert.rejects(fixArchive(at("a.tar"), RULES, options), { code: "INVALID_OPTION" });
  }
  await assert.rejects(checkArchive(at("a.tar"), RULES, { output: at("b") }), { code: "INVALID_OPTION" });
  await assert.rejects(fixArchive("-", RULES), { code: "INVALID_OPTION", message: /--output FILE/ });
  await assert.rejects(checkArchive(at("a.tar"), { rules: [{ mode: "z" }] }), { code: "INVALID_RULES" });
  await assert.rejects(checkArchive(at("gone"), RULES), { code: "ENOENT", path: at("gone") });
  await assert.rejects(checkArchive(at(), RULES), { code: "EISDIR" });

  const reason = new Error("stop");
  const config = { rules: [{ match: "none", mode: "a+r" }, ...RULES.rules] };
  for (const archive of ARCHIVES.map(at)) {
    await assert.rejects(checkArchive(archive, RULES, { signal: AbortSignal.abort(reason) }), reason);
    // The warning comes between the reading and the writing.
    const controller = new AbortController();
    const options = { signal: controller.signal, onWarning: () => controller.abort(reason) };
    await assert.rejects(fixArchive(archive, config, options), reason);
    assert.deepEqual(linesOf(await checkArchive(archive, RULES)), ["a 600 644"]);
  }
  assert.deepEqual([readdirSync(at()).sort(), openBelow(at())], [["a", ...ARCHIVES], []]);
});
