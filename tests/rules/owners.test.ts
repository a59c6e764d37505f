// Owners and groups in rules, on a real disk.
import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { defaultAdapter } from "modebits/fs";
import { checkGit, checkTree, fixTree, fixTreeSync } from "modebits/rules";
import { findDenial } from "../../lib/fs/access/chown-right.ts";
import { modebits } from "../support/command.ts";
import { failingWith, runtime } from "../support/files.ts";
import { testWithGit } from "../support/git.ts";
import { describeTree, failuresOf, testAsRoot } from "../support/owners.ts";
import {
  compile,
  NOBODY,
  program,
  programAsNobody,
  runCommand,
  withMounts,
  withoutCompiler,
  withoutMounts,
} from "../support/programs.ts";
import { formsOf } from "../support/walks.ts";

const change = (before, after) => ({
  before: { uid: before[0], gid: before[1] },
  after: { uid: after[0], gid: after[1] },
});

for (const [name, fix] of formsOf({ fixTree, fixTreeSync })) {
  testAsRoot(
    `${name} gives each entry the last owner and the last group that a rule names, and follows no link`,
    async (cwd, sh) => {
      sh(
        "text t/a t/up/b t/up/c outside; mkfifo -m 644 t/up/pipe; ln -s ../outside t/link; ln -s .. t/up/top; chown 7:7 t/up/c",
      );
      const config = {
        rules: [
          { owner: "root", group: "daemon" },
          { match: "up/**", owner: "5001", mode: "g+w" },
          { match: "b", group: 4_294_967_294 },
        ],
      };
      const root = join(cwd, "t");
      const found = await checkTree(root, config);
      assert.deepEqual(found.differences.slice(0, 3), [
        { path: "", before: 0o755, after: 0o755, rules: [0], owners: change([0, 0], [0, 1]) },
        { path: "a", before: 0o644, after: 0o644, rules: [0], owners: change([0, 0], [0, 1]) },
        { path: "up", before: 0o755, after: 0o775, rules: [0, 1], owners: change([0, 0], [5001, 1]) },
      ]);
      const before = describeTree(cwd);
      assert.deepEqual([await fix(root, config, { dryRun: true }), describeTree(cwd)], [found, before]);
      assert.deepEqual(await fix(root, config), found);
      assert.deepEqual(describeTree(cwd), [
        "outside 644 0:0",
        "t 755 0:1",
        "t/a 644 0:1",
        "t/link 777 0:0",
        "t/up 775 5001:1",
        "t/up/b 664 5001:4294967294",
        "t/up/c 664 5001:1",
        "t/up/pipe 664 5001:1",
        "t/up/top 777 0:0",
      ]);
      assert.deepEqual((await checkTree(root, config)).differences, []);
    },
  );

  testAsRoot(`${name} gives away a file only if all its hard links ask for that`, async (cwd, sh) => {
    sh(`text shadow t/key t/skip/key t/up/twin; chmod 600 shadow t/key t/skip/key; chown 5001 t/up
      ln shadow t/up/stolen; ln t/key t/up/unselected; ln t/skip/key t/up/excluded; ln t/up/twin t/up/twin2`);
    const config = { exclude: "skip", rules: [{ match: "up/*", owner: 5001, mode: "u+x" }] };
    for (const dryRun of [true, false]) {
      const failures = await failuresOf((options) => fix(join(cwd, "t"), config, { ...options, dryRun }));
      assert.deepEqual(failures, ["up/excluded EMLINK", "up/stolen EMLINK", "up/unselected EMLINK"]);
    }
    assert.equal(sh("stat -c '%a %u' shadow t/key t/skip/key t/up/twin2"), "600 0\n600 0\n600 0\n744 5001\n");
    assert.equal((await checkTree(join(cwd, "t"), config)).differences.length, 3);
    await assert.rejects(
      fix(join(cwd, "t"), {
        rules: [
          { match: "twin*", mode: "go-w" },
          { match: "twin", owner: 0 },
        ],
      }),
      {
        code: "EINVAL",
        message: /should belong to (0|5001):0, but its hard link "up\/twin2?" should belong to/,
      },
    );
  });

  testAsRoot(
    `${name} leaves a file with capabilities alone, and a setuid one unless its exact mode is given`,
    async (cwd, sh) => {
      sh(`mkdir -m 2755 shared; for name in 'a b' a setuid setgid exact cleared; do cp /bin/true "shared/$name"; done; cd shared
      setcap cap_net_raw+ep 'a b'; chmod u+s setuid exact cleared; chmod g+s setgid`);
      const rules = [
        { owner: 5001, mode: "go-w" },
        { match: "exact", mode: "u=rwxs,go=rx" },
        { match: "cleared", mode: "u-s" },
      ];
      const root = join(cwd, "shared");
      assert.equal((await checkTree(root, { rules })).differences.length, 7);
      assert.deepEqual(await failuresOf((options) => fix(root, { rules }, options)), [
        " ECANCELED",
        "a b ENOTSUP",
        "setgid ENOTSUP",
        "setuid ENOTSUP",
      ]);
      assert.deepEqual(describeTree(root), [
        "a 755 5001:0",
        "a b 755 0:0",
        "cleared 755 5001:0",
        "exact 4755 5001:0",
        "setgid 2755 0:0",
        "setuid 4755 0:0",
      ]);
      assert.match(sh("getcap 'shared/a b'"), /cap_net_raw/);
      sh("cd shared; rm 'a b' setuid setgid");
      await fix(root, { rules });
      assert.equal(sh("stat -c '%a %u' shared"), "2755 5001\n");
    },
  );
}

/** Notes each write as `name 640` or `name 1:2`. */
function recording(root, writes, chownSync = defaultAdapter.chownSync) {
  const note = (path, what) => writes.push(`${`${defaultAdapter.realPathSync(path)}`.slice(root.length + 1)} ${what}`);
  return {
    ...defaultAdapter,
    chmodSync(path, mode) {
      note(path, mode.toString(8));
      defaultAdapter.chmodSync(path, mode);
    },
    chownSync(path, uid, gid) {
      note(path, `${uid}:${gid}`);
      chownSync(path, uid, gid);
    },
  };
}

testAsRoot(
  "an entry loses rights, changes hands and then gains; a directory does so after all below it",
  async (cwd, sh) => {
    sh("text d/f");
    const [writes, config] = [[], { rules: [{ match: "d/**", group: 5001, mode: "D771,F660" }] }];
    await fixTree(cwd, config, { adapter: recording(cwd, writes) });
    assert.deepEqual(writes, ["d 751", "d/f 640", "d/f 0:5001", "d/f 660", "d 0:5001", "d 771"]);
  },
);

testAsRoot(
  "after a chown that fails or is ignored, the entry gains nothing, and nor do the directories above it",
  async (cwd, sh) => {
    for (const [chownSync, code] of [
      [failingWith("EIO"), "EIO"],
      [() => {}, "ENOTSUP"],
    ]) {
      sh("text d/f; chmod 644 d/f; chmod 555 d");
      const config = { rules: [{ match: "d/**", owner: 5001, mode: "D775,F760" }] };
      const adapter = { ...defaultAdapter, chownSync };
      assert.deepEqual(await failuresOf((options) => fixTree(cwd, config, { ...options, adapter })), [
        "d ECANCELED",
        `d/f ${code}`,
      ]);
      assert.deepEqual(describeTree(cwd), ["d 555 0:0", "d/f 640 0:0"]);
    }
  },
);

testAsRoot(
  "the old group of a directory never reads a file that opens up in it, as the kernel confirms",
  async (cwd, sh) => {
    const reset = "text d/f; chown 0:5001 d; chmod 750 d; chmod 600 d/f";
    const canRead = () =>
      runCommand(["setpriv", "--reuid=5001", "--regid=5001", "--clear-groups"], ["cat", join(cwd, "d/f")]).status === 0;
    const config = {
      rules: [
        { match: "d", group: 5002 },
        { match: "d/f", mode: "a+r" },
      ],
    };
    const [writes, answers] = [[], []];
    const adapter = recording(cwd, writes, (...args) => {
      answers.push(canRead());
      defaultAdapter.chownSync(...args);
    });
    sh(reset);
    await fixTree(cwd, config, { adapter });
    assert.deepEqual([writes, answers, canRead()], [["d 740", "d/f 644", "d 0:5002", "d 750"], [false], false]);

    // If the directory cannot change hands, it keeps its mode, and so does the file.
    sh(`${reset}; text d/setuid; chmod u+s d/setuid`);
    const rules = [...config.rules, { match: "setuid", owner: 1 }];
    assert.deepEqual(await failuresOf((options) => fixTree(cwd, { rules }, options)), [
      "d ECANCELED",
      "d/f ECANCELED",
      "d/setuid ENOTSUP",
    ]);
    assert.deepEqual(describeTree(cwd).slice(0, 2), ["d 750 0:5001", "d/f 600 0:0"]);
    sh("chmod 644 d/f");
    assert.equal(canRead(), true, "the gap is real");
  },
);

testAsRoot("a private tree that goes from one user to another needs no chmod", async (cwd, sh) => {
  sh("text t/d/f; chmod -R go= t; chown -R 5001:5001 t");
  const writes = [];
  await fixTree(join(cwd, "t"), { rules: [{ owner: 5002, group: 5002 }] }, { adapter: recording(cwd, writes) });
  assert.deepEqual(writes, ["t/d/f 5002:5002", "t/d 5002:5002", "t 5002:5002"]);
});

testAsRoot("an unknown name is an error before any write, even in a rule that selects nothing", async (cwd, sh) => {
  sh("text a");
  for (const [key, what] of [
    ["owner", "user"],
    ["group", "group"],
  ]) {
    await assert.rejects(
      fixTree(cwd, { rules: [{ mode: "go=" }, { match: "none", name: "uploads", [key]: "no such" }] }),
      {
        code: "INVALID_RULES",
        message: new RegExp(`^Cannot use the rule 'uploads': there is no ${what} "no such" on this system`),
      },
    );
    await assert.rejects(fixTree(cwd, { rules: [{ mode: "go=", [key]: undefined }] }), { code: "INVALID_RULES" });
  }
  assert.deepEqual(describeTree(cwd), ["a 644 0:0"]);
});

testAsRoot(
  "names are found through the system's name service, and not only in its files",
  (cwd, sh) => {
    renameSync(compile("accounts", cwd, ["-shared", "-fPIC"]), join(cwd, "libnss_test.so.2"));
    sh(`text t/a; printf 'passwd: files test\ngroup: files test\n' >nsswitch.conf
    echo '{ "rules": [{ "match": "a", "owner": "far.away", "group": "domain users" }] }' >t/modebits.json`);
    const start = [
      ...withMounts(`mount --bind ${cwd}/nsswitch.conf /etc/nsswitch.conf`),
      ...program("lib/cli/mod.ts", cwd),
    ];
    const { stdout, stderr } = runCommand(start, ["fix"], { cwd: join(cwd, "t"), env: { LD_LIBRARY_PATH: cwd } });
    assert.match(stdout, /^a +644 +root:root → far.away:domain users /, stderr);
    assert.equal(sh("stat -c %u:%g t/a"), "70001:70002\n");
  },
  withoutCompiler ?? withoutMounts,
);

testAsRoot("without the right to chown, that is said once, and what needs no such right is still fixed", (cwd, sh) => {
  const rules = [
    { match: "site/**", owner: "root", mode: "D750,F640" },
    { match: "mine", group: NOBODY, mode: "600" },
  ];
  const reset = `text t/mine t/site/{a,b,c}/{1,2,3}; chmod 644 t/mine; echo '${JSON.stringify({ rules })}' >t/modebits.json; chown -R ${NOBODY}:0 t`;
  const starts = {
    "only root may do that": programAsNobody("lib/cli/mod.ts", cwd),
    "root lacks the capability CAP_CHOWN here": ["setpriv", "--bounding-set=-chown", ...program("lib/cli/mod.ts", cwd)],
  };
  for (const [reason, start] of Object.entries(starts)) {
    sh(reset);
    const before = describeTree(join(cwd, "t/site"));
    for (const args of [["fix", "--dry-run"], ["fix"]]) {
      const { status, stderr } = runCommand(start, args, { cwd: join(cwd, "t") });
      assert.equal(status, 2);
      assert.match(
        stderr,
        new RegExp(
          `^modebits: Cannot change the owners of "[^"]+": ${reason} \\(EPERM\\); 1[23] more entries are not fixed either\n$`,
        ),
      );
    }
    assert.deepEqual(describeTree(join(cwd, "t/site")), before);
    assert.equal(sh("stat -c %a:%g t/mine"), reason.startsWith("only") ? `600:${NOBODY}\n` : "644:0\n");
  }
});

testAsRoot("a denial is foreseen just where the kernel refuses an ordinary user", (cwd, sh) => {
  const caller = { uid: 5001, groups: [5001, 5002], mayChownAll: false };
  const asCaller = ["setpriv", "--reuid=5001", "--regid=5001", "--groups=5002"];
  const cases = [5001, 7].flatMap((uid) =>
    [
      [5001, 5002],
      [5001, 8],
      [7, 5002],
    ].map((after) => change([uid, 9], after)),
  );
  for (const { before, after } of cases) {
    sh(`text a; chown ${before.uid}:${before.gid} a`);
    const { status } = runCommand(asCaller, ["chown", `${after.uid}:${after.gid}`, "a"], { cwd });
    assert.equal(findDenial(caller, { before, after }), status === 0 ? undefined : "only root may do that");
  }
});

testAsRoot("a walk by path changes owners too, if its adapter can", async (cwd, sh) => {
  sh("text d/f; chown 5001 d");
  const options = { adapter: { ...defaultAdapter, descriptors: undefined }, requireGuarantee: false };
  const config = { rules: [{ match: "f", owner: 1 }] };
  await assert.rejects(fixTree(cwd, config, { ...options, adapter: { ...options.adapter, chownSync: undefined } }), {
    code: "INVALID_OPTION",
    message: /has no chownSync/,
  });
  await fixTree(cwd, config, options);
  assert.deepEqual(describeTree(cwd), ["d 755 5001:0", "d/f 644 1:0"]);
});

testAsRoot("a refusal that cannot be foreseen is one failure too", async (cwd, sh) => {
  sh("text d/{1,2,3}");
  const adapter = { ...defaultAdapter, chownSync: failingWith("EPERM") };
  await assert.rejects(fixTree(cwd, { rules: [{ owner: 1 }] }, { adapter }), {
    message:
      /^Cannot change the owners of ".*\/d\/\d": Operation not permitted \(EPERM\); 4 more entries are not fixed either$/,
  });
});

if (runtime === "node" && Number.parseInt(process.versions.node, 10) < 26) {
  testAsRoot(
    "where capabilities cannot be seen, a compiled program does not change hands",
    (cwd, sh) => {
      sh(
        `script t/script; chmod +x t/script; cp /bin/true t/program; echo '{ "rules": [{ "type": "file", "owner": 1 }] }' >rules.json`,
      );
      const hiding = withMounts("mount --bind /bin/false /sbin/getcap");
      const { stderr } = runCommand(
        [...hiding, ...program("lib/cli/mod.ts", cwd)],
        ["fix", "--rules", "rules.json", "--root", "t"],
        { cwd },
      );
      assert.match(stderr, /^modebits: Cannot change the owners of "t\/program": .* install getcap/);
      assert.deepEqual(describeTree(join(cwd, "t")), ["program 755 0:0", "script 755 1:0"]);
    },
    withoutMounts,
  );
}

for (const options of ["xino=off", "xino=on", "index=on"]) {
  testAsRoot(
    `on overlayfs with ${options}, as in a Docker build, all of the lower layer changes hands`,
    (cwd) => {
      const mount =
        withMounts(`mkdir lower upper merged; mount -t tmpfs none lower; mount -t tmpfs none upper; mkdir upper/files upper/work
      cd lower; mkdir -p d/e; : >a; : >d/e/f; ln a b; ln a d/c; chown -R 5001 d a; chmod -R a+rX .; cd ..
      mount -t overlay none -o lowerdir=lower,upperdir=upper/files,workdir=upper/work,${options} merged
      echo '{ "rules": [{ "owner": 5002, "mode": "D770,F660" }] }' >rules.json`);
      const thenList = ["sh", "-c", '"$@" >/dev/null; find merged -printf "%m %U\\n" | sort | uniq -c', "sh"];
      const args = ["fix", "--rules", "rules.json", "--root", "merged"];
      const { stdout, stderr } = runCommand([...mount, ...thenList, ...program("lib/cli/mod.ts", cwd)], args, { cwd });
      assert.deepEqual([stdout.trim().split(/\s+/).join(" "), stderr], ["4 660 5002 3 770 5002", ""]);
    },
    withoutMounts,
  );
}

testAsRoot("the command shows owners in text, in JSON and in annotations", async (cwd, sh) => {
  const rules = [
    { match: "a", owner: "daemon" },
    { match: "b", mode: "o=" },
    { match: "b", group: 5001 },
    { match: "c", mode: "600" },
  ];
  sh(`text a b c; echo '${JSON.stringify({ rules })}' >modebits.json`);
  const run = async (...args) => (await modebits(args, { cwd })).stdout.split("\n");
  assert.deepEqual((await run("check")).slice(0, 3), [
    "a  644        root:root → daemon:root  a: owner daemon",
    "b  644 → 640  root:root → root:5001  b: o=; b: group 5001",
    "c  644 → 600  c: 600",
  ]);
  assert.deepEqual(JSON.parse((await run("check", "--json")).join("")).differences[0].owners, change([0, 0], [1, 0]));
  assert.deepEqual((await run("fix", "--format", "github")).slice(0, -2).sort(), [
    "::notice file=a::a was owned by root:root, and is now owned by daemon:root (a: owner daemon)",
    "::notice file=b::b was 644 and owned by root:root, and is now 640 and owned by root:5001 (b: o=; b: group 5001)",
    "::notice file=c::c was 644, and is now 600 (c: 600)",
  ]);
});

testWithGit(
  "git holds no owners, so they get one warning there, and their names are not looked up",
  async (cwd, sh) => {
    sh("script run; git add .");
    const rules = [{ owner: "no such" }, { shebang: true, mode: "a+x", group: 1 }];
    const { differences, warnings } = await checkGit(cwd, { rules });
    assert.deepEqual(differences, [{ path: "run", before: 0o644, after: 0o755, rules: [0, 1] }]);
    assert.deepEqual(warnings, [
      {
        kind: "rules",
        path: "",
        message: "the owners in rules[0] and 1 more do nothing in git, which holds no owners",
      },
    ]);
  },
);
