// Owners in a tar: rules, and the repair of large-id. GNU tar, bsdtar and Python read back what a fix writes.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { checkArchive, findRules, fixArchive } from "modebits/rules";
import { paxEntry, readPlain, tarEntry, tarOf, testWithArchivers } from "../support/archives.ts";
import { modebits } from "../support/command.ts";
import { execute, findProgram } from "../support/files.ts";
import { failuresOf } from "../support/owners.ts";
import { withoutMounts, withoutRoot } from "../support/programs.ts";

const LARGE = 1_516_583_083;
const withoutPython = findProgram("python3") ? undefined : "python3";
const testOwners = (name, body, missing = undefined) => testWithArchivers(name, body, withoutPython ?? missing);

const PYTHON = `import sys, tarfile
for m in tarfile.open(sys.argv[1]): print(f"{m.uid}/{m.gid} {m.uname or m.uid}/{m.gname or m.gid}")`;

/** Each entry's owners as `0/0 root/root`, once GNU tar and Python agree on them. */
function readBack(path) {
  const column = (...options) => {
    const { stdout, stderr } = execute("tar", ["-tvf", path, ...options]);
    assert.equal(stderr, "");
    return stdout
      .trim()
      .split("\n")
      .map((line) => line.split(/ +/)[1]);
  };
  const names = column();
  const owners = column("--numeric-owner").map((ids, index) => `${ids} ${names[index]}`);
  assert.deepEqual(execute("python3", ["-c", PYTHON, path]).stdout.trim().split("\n"), owners);
  assert.equal(execute("bsdtar", ["-tf", path]).status, 0);
  return owners;
}

/** A tar's bytes without the fields and the pax records of owners, and without what follows from those: checksums and sizes. */
function withoutOwners(tar) {
  const parts = [];
  for (let at = 0; tar[at] !== 0; ) {
    const header = Buffer.from(tar.subarray(at, at + 512));
    const size = Number.parseInt(header.toString("latin1", 124, 136), 8);
    let data = tar.toString("latin1", at + 512, at + 512 + size);
    at += 512 + Math.ceil(size / 512) * 512;
    if (header[156] === "x".charCodeAt(0)) {
      data = data.replace(/^\d+ [ug](id|name)=.*\n/gm, "");
      header.fill(0, 124, 136);
    } else header.fill(0, 108, 124).fill(0, 265, 329);
    parts.push(header.fill(0, 148, 156).toString("latin1"), data);
  }
  return parts;
}

const LONG = "n".repeat(90);
const TREE = `text p/a p/${LONG}/${LONG}; head -c 300000 /dev/urandom >p/big; ln p/a p/hard; ln -s a p/link`;
const WRITERS = {
  ustar: (id) => `tar --format=ustar --owner=alice:${id} --group=staff:${id} -cf a.tar p`,
  gnu: (id) => `tar --format=gnu --owner=alice:${id} --group=staff:${id} -czf a.tar p`,
  pax: (id) => `tar --format=pax --owner=ålice:${id} --group=${"g".repeat(40)}:${id} -cf a.tar p`,
  bsdtar: (id) => `bsdtar --format=pax --uid ${id} --gid ${id} --uname alice --gname staff -cf a.tar p`,
};

for (const [name, write] of Object.entries(WRITERS)) {
  testOwners(
    `${name}: every entry gets its new numbers and names, links too, and all other bytes stay`,
    async (at, sh) => {
      const id = name === "ustar" ? 2_000_000 : LARGE;
      const cases = [
        [undefined, "0/0 root/root"],
        [{ rules: [{ owner: "root", group: 33 }] }, "0/33 root/33"],
        [{ rules: [{ owner: 4_000_000_000, group: "root" }] }, "4000000000/0 4000000000/root"],
      ];
      sh(`${TREE}; ${write(id)}`);
      for (const [config, owners] of cases) {
        const found = await checkArchive(at("a.tar"), config);
        assert.deepEqual([found.checked, found.differences.length, found.problems], [6, 7, []]);
        assert.deepEqual(await fixArchive(at("a.tar"), config, { output: at("fixed") }), found);
        assert.deepEqual(readBack(at("fixed")), Array(7).fill(owners));
        assert.deepEqual(withoutOwners(readPlain(at("fixed"))), withoutOwners(readPlain(at("a.tar"))));
        assert.deepEqual((await checkArchive(at("fixed"), config)).differences, []);
      }
    },
  );
}

const octal = (id) => id.toString(8).padStart(7, "0");
const owned = (name, [uid, gid, user = "", group = ""], more = {}) =>
  tarEntry(name, { ...more, fields: { 108: octal(uid), 116: octal(gid), 265: user, 297: group } });

async function fixBytes(at, tar, config = undefined, options = {}) {
  writeFileSync(at("a.tar"), tar);
  return { ...(await fixArchive(at("a.tar"), config, options)), owners: readBack(at("a.tar")) };
}

testOwners(
  "pax records may grow past a block, and global ones are overridden only for the entries that change",
  async (at) => {
    const alice = [7, 7, "alice", "staff"];
    const tar = tarOf(
      paxEntry({ uid: 8, uname: "global" }, "g"),
      owned("stays", alice),
      owned("bare", alice),
      paxEntry({ comment: "c".repeat(480), gid: 9 }),
      owned("full", alice, { data: "text" }),
      owned("last", alice),
    );
    const { owners } = await fixBytes(at, tar, { rules: [{ match: ["bare", "full"], owner: "root", group: 123_456 }] });
    assert.deepEqual(owners, ["8/7 global/staff", "0/123456 root/123456", "0/123456 root/123456", "8/7 global/staff"]);
    assert.equal(execute("tar", ["-xOf", at("a.tar"), "full"]).stdout, "text");
  },
);

testOwners("the oldest form has no names, and gets none", async (at, sh) => {
  sh("text a; tar --format=v7 --owner=7 --group=7 -cf a.tar a");
  await fixArchive(at("a.tar"), { rules: [{ owner: "root" }] });
  assert.deepEqual([readBack(at("a.tar")), readFileSync(at("a.tar")).includes("root")], [["0/7 0/7"], false]);
});

testOwners("a name that does not fit the number is a difference, since unpackers go by the name", async (at) => {
  const tar = tarOf(
    owned("a", [0, 5, "alice", "staff"]),
    owned("b", [0, 5, "", "root"]),
    owned("c", [0, 5, "root", "staff"]),
  );
  const { differences, owners } = await fixBytes(at, tar, { rules: [{ owner: 0, group: 5 }] });
  assert.deepEqual(
    differences.map(({ path, reason }) => `${path} ${reason}`),
    ['a its uid has the name "alice"', 'b its gid has the name "root"'],
  );
  assert.deepEqual(owners, ["0/5 root/staff", "0/5 0/5", "0/5 root/staff"]);
});

testOwners("a system's names are its own, and anywhere else only root is known", async (at) => {
  const [passwd, group] = [
    "root:x:0:0::/:\ndaemon:x:9999999999:1::/:\nwww-data:x:82:82::/:\napp:x:1000:1000::/:\napp:x:5:5::/:\n",
    "web:x:82:app\r\n",
  ];
  const config = {
    rules: [
      { match: "app", owner: "app", group: "web" },
      { match: "www", owner: 82 },
    ],
  };
  const systemIn = (top) =>
    tarOf(
      ...["app", "www"].map((name) => owned(`${top}var/${name}`, [0, 0])),
      owned(`${top}etc/passwd`, [0, 0], { data: passwd + "filler:x:9:9::/:\n".repeat(20_000) }),
      owned(`${top}etc/group`, [0, 0], { data: group }),
    );
  for (const top of ["", "rootfs/"]) {
    assert.deepEqual((await fixBytes(at, systemIn(top), config)).owners.slice(0, 2), [
      "1000/82 app/web",
      "82/0 www-data/0",
    ]);
  }
  const refusals = [
    [systemIn(""), /there is no user "daemon" in the archive's etc\/passwd$/],
    [
      tarOf(owned("a", [0, 0])),
      /there is no user "daemon" in an archive that is not a system, where only root is known/,
    ],
  ];
  for (const [tar, message] of refusals) {
    await assert.rejects(fixBytes(at, tar, { rules: [{ mode: "go=", owner: "daemon" }] }), {
      code: "INVALID_RULES",
      message,
    });
    assert.deepEqual(readFileSync(at("a.tar")), tar);
  }
});

testOwners("all the names of a file change hands together, or the fix fails", async (at) => {
  const tar = tarOf(owned("a", [7, 7]), owned("b", [1, 7], { type: "1", link: "a" }));
  assert.deepEqual((await fixBytes(at, tar, { rules: [{ match: "b", owner: 1 }] })).owners, ["1/7 1/7", "1/7 1/7"]);
  const rules = [{ owner: 1 }, { match: "b", owner: 2 }];
  await assert.rejects(fixBytes(at, tar, { rules }), {
    message: /it should have the uid 1, but its hard link "b" should have the uid 2/,
  });
  assert.deepEqual(readFileSync(at("a.tar")), tar);
});

testOwners("a setuid file changes hands only if its exact mode is given", async (at) => {
  const tar = tarOf(owned("d/", [7, 7], { type: "5", mode: 0o2755 }), owned("d/run", [7, 7], { mode: 0o4755 }));
  assert.equal((await checkArchive(tar, { rules: [{ owner: 0 }] })).differences.length, 2);
  assert.deepEqual(await failuresOf((options) => fixBytes(at, tar, { rules: [{ owner: 0 }] }, options)), [
    "d ECANCELED",
    "d/run ENOTSUP",
  ]);
  assert.deepEqual(readFileSync(at("a.tar")), tar);
  const { owners } = await fixBytes(at, tar, { rules: [{ owner: 0 }, { match: "run", mode: "4755" }] });
  assert.deepEqual(owners, ["0/7 root/7", "0/7 root/7"]);
});

testOwners("large-id gives a package to root only where that changes nobody's rights", async (at) => {
  const builder = [70_000, 20, "builder", "staff"];
  const folder = (name, mode) => owned(name, builder, { type: "5", mode });
  const outcome = async (entries, config = undefined, options = {}) => {
    const { problems, owners } = await fixBytes(at, tarOf(owned("a", builder), ...entries), config, options);
    return [
      problems.filter(({ check }) => check === "large-id").length,
      ...new Set(owners.map((each) => each.split(" ")[0])),
    ].join(" ");
  };
  const link = owned("link", builder, { type: "2", mode: 0o700, link: "a" });
  assert.equal(await outcome([link, folder("closed/", 0o644), owned("open", builder, { mode: 0o666 })]), "0 0/0");
  assert.equal(await outcome([owned("b", [70_000, 21])]), "2 70000/20 70000/21");
  for (const entry of [
    owned("b", builder, { mode: 0o640 }),
    owned("b", builder, { mode: 0o4755 }),
    folder("b/", 0o754),
  ]) {
    assert.equal(await outcome([entry]), "2 70000/20");
    assert.equal(await outcome([entry], undefined, { unsafe: true }), "0 0/0");
  }
  assert.equal(await outcome([owned(".env", builder, { mode: 0o600 })], undefined, { unsafe: true }), "2 70000/20");
  assert.equal(await outcome([folder("etc/", 0o755), folder("usr/", 0o755)]), "3 70000/20");
  assert.equal(await outcome([], { checks: true, rules: [{ mode: "go=" }] }), "1 70000/20");
  assert.equal(await outcome([], { checks: true, rules: [{ owner: 70_000 }] }), "0 70000/20");
  assert.equal(await outcome([], { checks: true, rules: [{ group: 5 }] }), "0 0/5");
  assert.equal(await outcome([], { checks: { "large-id": false } }), "0 70000/20");
  assert.equal(await outcome([link], { checks: { "large-id": { except: "link" } } }), "0 0/0 70000/20");
});

testOwners(
  "a package with a large id cannot be unpacked in a user namespace, until it is fixed",
  async (at, sh) => {
    sh(
      `text top/package/package.json; ln -s package.json top/package/link; tar --owner=:${LARGE} --group=:${LARGE} -czf a.tgz -C top .`,
    );
    const unpack = () => execute("unshare", ["-r", "sh", "-c", "tar -xzf a.tgz -C $(mktemp -dp .)"], { cwd: at() });
    assert.match(unpack().stderr, /Cannot change ownership to uid 1516583083/);
    const { stdout } = await modebits(["fix", "--archive", "a.tgz"], { cwd: at() });
    assert.match(
      stdout,
      /^package.json +644 +1516583083:1516583083 → 0:0 {2}large-id: its uid 1516583083 is too large for a container$/m,
    );
    assert.deepEqual(unpack(), { status: 0, stdout: "", stderr: "" });
  },
  withoutRoot ?? withoutMounts,
);

testOwners("rules for git may give root only what all can read", async (at) => {
  const tar = tarOf(owned("a", [7, 7]), owned("b", [7, 7]), owned(".env", [7, 7], { mode: 0o640 }));
  writeFileSync(at("modebits.json"), '{ "git": true, "rules": [{ "group": 0 }, { "match": "b", "owner": 33 }] }');
  const { problems, owners } = await fixBytes(at, tar, findRules(at())?.config);
  assert.deepEqual(
    [problems.map(({ check, path }) => `${check} ${path}`), owners],
    [
      ["rules .env", "rules b"],
      ["7/0 7/root", "7/7 7/7", "7/7 7/7"],
    ],
  );
});

testOwners("large-id does not apply an owner that the rules for git were refused", async (at) => {
  writeFileSync(at("modebits.json"), '{ "git": true, "rules": [{ "owner": 33 }] }');
  assert.deepEqual((await fixBytes(at, tarOf(owned("a", [7, 70_000])), findRules(at())?.config)).owners, [
    "0/0 root/root",
  ]);
});

testOwners("a zip holds no owners, so they get one warning, and the modes are still fixed", async (at, sh) => {
  sh("text a b; zip -q a.zip a b");
  const { differences, warnings } = await fixArchive(at("a.zip"), { rules: [{ owner: "no such", mode: "go=" }] });
  assert.deepEqual(differences[0], { path: "a", before: 0o644, after: 0o600, rules: [0] });
  assert.deepEqual(
    warnings.map(({ kind, message }) => `${kind}: ${message}`),
    ["rules: the owners in rules[0] do nothing in a zip, which holds no owners"],
  );
});
