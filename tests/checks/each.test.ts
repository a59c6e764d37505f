// What each built-in check finds and repairs.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { generateKeyPairSync } from "node:crypto";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { checkArchive, checkTree, compileRules, findRules, fixTree, loadRules } from "modebits/rules";
import { CHECK_NAMES } from "../../lib/rules/checks/list.ts";
import { execute, failingWith, inFolder, makeAll, modeOf } from "../support/files.ts";
import { withoutRoot } from "../support/programs.ts";
import { testUnless } from "../support/test.ts";
import { checkPacked, KEY, PROGRAM, SCRIPT, SYSTEM, summarize, toTar } from "./projects.ts";

const linkTo = (link, mode) => [mode, "", { type: "1", link }];
const ownedBy = (uid, gid, mode = 0o644, type = "0") => [
  mode,
  "",
  { type, fields: { 108: uid.toString(8), 116: gid.toString(8) } },
];

/** A project; what the checks find by default; and what they find with `unsafe`, if that differs. */
const CASES = {
  "not-executable adds execute where there is read": [
    { a: [0o644, SCRIPT], b: [0o744, PROGRAM], c: [0o755, SCRIPT], ".ssh/rc": [0o600, SCRIPT] },
    [".ssh/rc 700 not-executable", "a 755 not-executable", "b 755 not-executable"],
  ],
  "in a system, not-executable asks only that the owner can run what is on the path": [
    { ...SYSTEM, "usr/bin/a": [0o640, SCRIPT], "usr/bin/b": [0o744, SCRIPT], "etc/cron.daily/c": [0o644, SCRIPT] },
    ["usr/bin/a 750 not-executable", "1 doubtful"],
    ["etc/cron.daily/c 755 not-executable", "usr/bin/a 750 not-executable"],
  ],
  "a #! with no absolute path makes no script": [
    { "a.amr": [0o644, "#!AMR\n"], b: [0o644, "#!r6rs\n"], "c.yml": [0o644, "#! comment\n"], d: [0o644, "#![no_std]"] },
    [],
  ],
  "a setuid program gains nothing": [
    { ...SYSTEM, "usr/bin/a": [0o4750, PROGRAM], "usr/bin/b": [0o4644, PROGRAM] },
    ["usr/bin/b problem not-executable"],
  ],
  "stray-execute clears the bit of data, and doubts modules and fixtures": [
    { "a.md": 0o755, LICENSE: 0o744, "b.js": 0o755, "fixtures/c.json": 0o755 },
    ["LICENSE 644 stray-execute", "a.md 644 stray-execute", "2 doubtful"],
    ["LICENSE", "a.md", "b.js", "fixtures/c.json"].map((path) => `${path} 644 stray-execute`),
  ],
  "stray-execute leaves all that might run": [
    {
      ...{ a: 0o755, "a.sh": 0o755, "a.cmd": 0o755, "a.bat": 0o755, "a.xyz": 0o755, "a.txt": [0o755, SCRIPT] },
      "a.go": [0o755, '//usr/bin/env go run "$0"; exit\n'],
      "b.txt": [0o755, `# A licence\n${SCRIPT}`],
      "c.txt": 0o755,
      c: linkTo("c.txt", 0o755),
      "d.txt": 0o755,
      Makefile: [0o644, "all:\n\t./d.txt\n"],
    },
    [],
  ],
  "closed-folder lets in those who can read and not write": [
    { ...SYSTEM, "a/": 0o644, "b/": 0o664, "c/": 0o600, "d/": 0o300 },
    ["a 755 closed-folder", "b 765 closed-folder", "c 700 closed-folder"],
  ],
  "closed-folder lets only the owner through to a secret or a setuid program": [
    { ...SYSTEM, "a/": 0o644, "a/deep/.env": 0o644, "b/": 0o644, "b/su": [0o4755, PROGRAM] },
    ["a 744 closed-folder", "b 744 closed-folder"],
  ],
  "world-writable mends a package": [
    { a: 0o666, "b/": 0o777, "c/": 0o1777, d: 0o664, "e/": 0o666 },
    ["a 644 world-writable", "b 755 world-writable", "e 755 world-writable"],
  ],
  "in a system, world-writable makes tmp sticky and leaves the rest": [
    { ...SYSTEM, "tmp/": 0o777, "var/tmp/": 0o777, "srv/tmp/": 0o777, "dev/null": [0o666, "", { type: "3" }] },
    ["tmp 1777 world-writable", "var/tmp 1777 world-writable", "srv/tmp problem world-writable"],
    ["srv/tmp 755 world-writable", "tmp 1777 world-writable", "var/tmp 1777 world-writable"],
  ],
  "a system may lie in a folder, if it has its list of users": [
    { "root/etc/passwd": 0o644, "root/etc/private": 0o600, "root/usr/": 0o755, "root/tmp/": 0o777 },
    ["root/tmp 1777 world-writable"],
  ],
  "unreadable is a problem": [
    { a: 0o600, "b/": 0o700, "c/": 0o754, "x.dist-info/RECORD": 0o600 },
    ["a problem unreadable", "b problem unreadable", "c problem unreadable", "1 doubtful"],
    ["a 644 unreadable", "b 755 unreadable", "c 755 unreadable", "x.dist-info/RECORD 644 unreadable"],
  ],
  "unreadable spares secrets, their folders and their hard links": [
    {
      ...{ ".env": 0o600, ".env.local": 0o600, ".npmrc": 0o600, ".ssh/": 0o700, ".ssh/config": 0o600 },
      ...{ "tls/": 0o700, "tls/server": [0o600, KEY], copy: linkTo(".env", 0o600) },
    },
    [],
  ],
  "readable-key goes by content, and doubts a test's key": [
    {
      "a.test.key": [0o644, KEY],
      b: [0o640, KEY],
      "test/c.pem": [0o644, KEY],
      "README.md": [0o644, `Such as:\n${KEY}`],
    },
    ["a.test.key problem readable-key", "1 doubtful"],
    ["a.test.key 640 readable-key", "test/c.pem 640 readable-key"],
  ],
  "set-id is a problem in a package": [
    { a: [0o4755, PROGRAM], "b/": 0o2755 },
    ["a problem set-id", "b problem set-id"],
    ["a 755 set-id", "b 755 set-id"],
  ],
  "broken-shebang is for what is executable, meant to be run, or a bin": [
    {
      "a.js": [0o755, "#!/usr/bin/env node\r\n"],
      "b.js": [0o644, "#!/usr/bin/env node\r\n"],
      c: [0o755, `\xef\xbb\xbf${SCRIPT}`],
      d: [0o755, `${SCRIPT}\r\n`],
      "e.js": [0o644, "#!/usr/bin/env node\r\n"],
      "package.json": [0o644, '{ "bin": "e.js" }'],
    },
    ["a.js problem broken-shebang", "c problem broken-shebang", "e.js problem broken-shebang", "2 doubtful"],
    false,
  ],
  "large-id finds an owner or a group over 65,535": [
    { a: ownedBy(65_535, 65_535), b: ownedBy(65_536, 0), c: ownedBy(0, 65_536) },
    ["b problem large-id", "c problem large-id"],
  ],
  "a system's keys, #! lines and ids are checked too": [
    { ...SYSTEM, "etc/key": [0o644, KEY], "usr/bin/a": [0o755, "#!/bin/sh\r\n"], "usr/b": ownedBy(65_536, 0) },
    ["etc/key problem readable-key", "usr/b problem large-id", "usr/bin/a problem broken-shebang"],
    false,
  ],
  "not-executable leaves a library, a key and data alone, even if they are run": [
    {
      ...{
        "a.dll": [0o644, `MZ${"\0".repeat(58)}@\0\0\0PE\0\0`],
        key: [0o600, KEY],
        "b.xyz": 0o644,
        LICENSE: 0o644,
        c: 0o644,
      },
      Makefile: [0o644, "all:\n\t./a.dll; ./key; ./b.xyz; ./LICENSE; ./c\n"],
    },
    ["c 755 not-executable"],
  ],
  "stray-execute knows a key, a Makefile, and fixtures in capitals": [
    { "key.txt": [0o700, KEY], Makefile: 0o755, "Fixtures/a.md": 0o755 },
    ["key.txt 600 stray-execute", "2 doubtful"],
    false,
  ],
  "world-writable spares devices, and the sticky bit excuses only a folder": [
    { ...SYSTEM, "dev/sda": [0o666, "", { type: "4" }], a: 0o1666, tmp: 0o666 },
    ["a problem world-writable", "tmp problem world-writable"],
    false,
  ],
  "closed-folder lets only the owner through to a device": [
    { ...SYSTEM, "a/": 0o644, "a/tty": [0o600, "", { type: "3" }], "b/": 0o644, "b/sda": [0o600, "", { type: "4" }] },
    ["a 744 closed-folder", "b 744 closed-folder"],
  ],
  "unreadable knows more secrets by their names, and keeps a program a program": [
    { "a.p12": 0o600, "secrets/a": 0o600, ".aws/": 0o700, "b/": 0o300, c: [0o700, PROGRAM] },
    ["b problem unreadable", "c problem unreadable"],
    ["b 755 unreadable", "c 755 unreadable"],
  ],
  "large-id gives a package to root only if all can use all of it": [
    { a: ownedBy(70_000, 0), "b/": ownedBy(70_000, 0, 0o755, "5"), c: ownedBy(70_000, 0, 0o700, "2") },
    ["a 644 large-id", "b 755 large-id", "c 700 large-id"],
  ],
  "a remedy is for all hard links, and is a problem if their modes differ": [
    { a: 0o666, b: linkTo("a", 0o666), c: 0o666, d: linkTo("c", 0o644) },
    ["a 644 world-writable", "b 644 world-writable", "c problem world-writable"],
  ],
};

for (const [name, [project, byDefault, withUnsafe = byDefault]] of Object.entries(CASES)) {
  test(name, async () => {
    assert.deepEqual(await checkPacked(project), byDefault);
    if (withUnsafe) assert.deepEqual(await checkPacked(project, undefined, { unsafe: true }), withUnsafe);
  });
}

test("each check works by itself", async () => {
  const project = {
    "not-executable": [0o644, SCRIPT],
    "stray-execute.md": 0o755,
    "closed-folder/": 0o655,
    "world-writable": 0o646,
    unreadable: 0o640,
    "readable-key": [0o644, KEY],
    "set-id": 0o2644,
    "broken-shebang": [0o755, "#!/bin/sh\r\n"],
    "large-id": ownedBy(65_536, 0),
  };
  // A package has nothing to start.
  for (const name of CHECK_NAMES.filter((each) => each !== "cannot-start")) {
    const checks = Object.fromEntries(CHECK_NAMES.map((each) => [each, each === name]));
    assert.match((await checkPacked(project, { checks })).join("\n"), new RegExp(`^${name}\\S* \\w+ ${name}$`));
  }
});

test("each finding says what is wrong", async () => {
  const project = {
    ...{
      "a/": 0o655,
      "b/": 0o754,
      c: 0o640,
      d: 0o666,
      e: [0o644, KEY],
      f: 0o4644,
      g: 0o2644,
      "h.md": 0o755,
      "i.js": 0o755,
    },
    ...{ j: [0o755, "#!/bin/sh\r\n"], "tmp/": 0o777, "vendor/k.md": 0o755 },
  };
  const { differences, problems } = await checkArchive(toTar(project), undefined, { unsafe: true });
  assert.deepEqual(
    [...differences, ...problems].map(({ path, reason }) => `${path}: ${reason}`),
    [
      "a: its owner cannot enter it",
      "b: other users cannot enter it",
      "c: other users cannot read it",
      "d: anyone can write to it",
      "e: anyone can read this private key",
      "f: it is setuid",
      "g: it is setgid",
      "h.md: data cannot be run",
      "i.js: it has no #! line",
      "tmp: anyone can delete other users' files in it",
      "vendor/k.md: data, in a fixture or vendored code",
      "j: its #! line ends in a carriage return",
    ],
  );
});

test("large-id keeps the owners of a package in which something is private or privileged", async () => {
  for (const [mode, type] of [
    [0o640, "0"],
    [0o4644, "0"],
    [0o744, "5"],
  ]) {
    const found = await checkPacked({ a: ownedBy(70_000, 0, mode, type) });
    assert.ok(found.includes("a problem large-id"), `${found}`);
  }
});

test("an exception that ends in a slash is for a folder, and not for a file of that name", async () => {
  const checks = { "world-writable": { except: ["a/", "b/"] } };
  assert.deepEqual(await checkPacked({ "a/": 0o777, b: 0o666 }, { checks }), ["b 644 world-writable"]);
});

test("rules for git that were found never open up what is privileged, or a way to it", () =>
  inFolder(async (folder) => {
    const rules = [
      { match: "a", mode: "u+s" },
      { match: ["b", "c", "d", "e"], mode: "a+x" },
      { match: ["f", "g.js"], mode: "o-x" },
    ];
    makeAll(folder, { "modebits.json": [0o644, JSON.stringify({ git: true, checks: false, rules })] });
    const project = {
      ...{ ...SYSTEM, a: 0o755, b: 0o4744, "c/": 0o744, "c/su": 0o4755, "d/": 0o744, "d/.env": 0o644 },
      ...{ "e/": 0o744, "f/": 0o755, "g.js": 0o755 },
    };
    const { differences, problems } = await checkArchive(toTar(project), findRules(folder).config);
    assert.deepEqual(
      [
        differences.map(({ path }) => path),
        problems.map(({ path, reason }) => `${path} ${reason.split("and so ")[1]}`),
      ],
      [
        ["e", "f"],
        [
          "a make it setuid or setgid",
          "b open up a setuid or setgid entry, or a device",
          "c open up a setuid or setgid entry, or a device",
          "d let others reach a secret",
          "g.js take execute from a file that might run",
        ],
      ],
    );
  }));

test("the kernel cannot start what broken-shebang finds", () =>
  inFolder((folder) => {
    const good = "#!/bin/cat\n";
    makeAll(folder, { good: [0o755, good], cr: [0o755, good.replace("\n", "\r\n")], bom: [0o755, `\ufeff${good}`] });
    const outputs = ["good", "cr", "bom"].map((name) => execute("sh", ["-c", `./${name}`], { cwd: folder }).stdout);
    assert.deepEqual(outputs, [good, "", ""]);
  }));

test("an npm package is no system, whatever folders it has", async () => {
  const tar = toTar({ "package/package.json": 0o644, "package/etc/a": 0o666, "package/bin/b": 0o644 });
  assert.deepEqual(summarize(await checkArchive(tar)), ["etc/a 644 world-writable"]);
});

test("a secret stays one when its folder is stripped", async () => {
  const project = { ".ssh/": 0o700, ".ssh/config": 0o600, "app/b": 0o600 };
  assert.deepEqual(await checkPacked(project, undefined, { strip: 1, unsafe: true }), ["b 644 unreadable"]);
});

test("a rules file turns the checks on, off, or off for some paths", async () => {
  const project = { "old/a": [0o644, SCRIPT], b: [0o644, SCRIPT], c: 0o2644 };
  const rules = [{ mode: "go-w" }];
  assert.deepEqual(await checkPacked(project, { rules }), []);
  assert.deepEqual(await checkPacked(project, { rules, checks: false }), []);
  assert.equal((await checkPacked(project, { rules, checks: true })).length, 3);
  assert.deepEqual(await checkPacked(project, { checks: {}, exclude: ["old", "b"] }), ["c problem set-id"]);
  for (const except of [["old/**"], "old/"]) {
    const checks = { "set-id": false, "not-executable": { except } };
    assert.deepEqual(await checkPacked(project, { checks }), ["b 755 not-executable"]);
  }
});

test("the checks judge what the rules leave, and yield to them except for a readable key", async () => {
  const project = { a: [0o755, SCRIPT], b: 0o644, c: [0o600, SCRIPT], key: [0o600, KEY] };
  const rules = [
    { match: "a", mode: "644" },
    { match: "b", mode: "go=" },
    { match: ["c", "key"], mode: "a+r" },
  ];
  const differences = ["a 644 rules", "b 600 rules", "c 755 not-executable", "key 644 rules"];
  for (const unsafe of [false, true]) {
    const found = await checkPacked(project, { rules, checks: true }, { unsafe });
    assert.deepEqual(found, [...differences, "key problem readable-key"]);
  }
  assert.deepEqual(await checkPacked(project, { rules, checks: { "readable-key": { except: "key" } } }), differences);
});

test("rules for git that were found do an archive no harm, and do not hide what git ignores", () =>
  inFolder(async (folder) => {
    const rules = [
      { content: "script", mode: "a+rx" },
      { content: "other", mode: "a-x" },
      { match: [".env", "none"], mode: "a+r" },
    ];
    makeAll(folder, { "modebits.json": [0o644, JSON.stringify({ git: true, exclude: "dist", rules })] });
    const project = {
      "dist/a.js": [0o644, SCRIPT],
      "b.md": 0o755,
      c: 0o755,
      d: [0o600, SCRIPT],
      ".env": 0o600,
      e: 0o666,
    };
    const { config } = findRules(folder);
    assert.deepEqual(await checkPacked(project, config), [
      ...["b.md 644 rules", "dist/a.js 755 rules", "e 644 world-writable", ".env problem rules", "c problem rules"],
      ...["d problem rules", "d problem unreadable", "d problem not-executable"],
    ]);
    assert.deepEqual((await checkPacked(project, config, { unsafe: true })).slice(-1), [".env problem rules"]);
    assert.deepEqual((await checkArchive(toTar(project), config)).warnings, []);
    const named = loadRules(join(folder, "modebits.json"));
    assert.deepEqual(await checkPacked(project, named), [
      ".env 644 rules",
      "b.md 644 rules",
      "c 644 rules",
      "d 755 rules",
    ]);
  }));

test("on disk every finding is a problem, until unsafe repairs it", () =>
  inFolder(async (folder) => {
    const root = makeAll(join(folder, "app"), {
      ...{ "./": 0o755, "tmp/": 0o777, a: 0o666, key: [0o644, KEY], run: [0o644, SCRIPT], private: 0o600 },
      ...{ "node_modules/": 0o777, "node_modules/b": 0o666 },
    });
    const problems = ["a problem world-writable", "key problem readable-key", "tmp problem world-writable"];
    for (const config of [undefined, { checks: true, rules: [{ match: "run", mode: "go-w" }] }]) {
      assert.deepEqual(summarize(await fixTree(root, config)), problems);
    }
    assert.equal(modeOf(join(root, "a")), 0o666);
    assert.deepEqual(summarize(await fixTree(root, undefined, { unsafe: true })), [
      "a 644 world-writable",
      "key 640 readable-key",
      "tmp 1777 world-writable",
    ]);
    assert.deepEqual([summarize(await checkTree(root)), modeOf(join(root, "node_modules/b"))], [[], 0o666]);
  }));

testUnless(withoutRoot, "on disk, a closed folder stays closed to others if what is in it cannot be seen", () =>
  inFolder(async (folder) => {
    const root = makeAll(join(folder, "app"), { "./": 0o755, "a/": 0o755, "a/b": 0o644 });
    const planWith = async (changes) => {
      const differences = [];
      const [adapter, onDifference] = [{ ...defaultAdapter, ...changes }, ({ after }) => differences.push(after)];
      await checkTree(root, undefined, { adapter, unsafe: true, onDifference, onError() {} });
      return differences;
    };
    const failAt =
      (name, call) =>
      (path, ...rest) =>
        `${path}`.endsWith(name) ? failingWith("EIO")() : call(path, ...rest);
    chmodSync(join(root, "a"), 0o644);
    assert.deepEqual(await planWith({}), [0o755]);
    assert.deepEqual(await planWith({ readAtSync: failAt("b", defaultAdapter.readAtSync) }), [0o744]);
    assert.deepEqual(await planWith({ listSync: failAt("a", defaultAdapter.listSync) }), [0o744]);
  }),
);

test('"private-key" selects a key in each of its forms, which is still "other"', () => {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const pem = (key, type, more = {}) => key.export({ type, format: "pem", ...more });
  const certificate = `-----BEGIN CERTIFICATE-----\n${"A".repeat(3000)}\n-----END CERTIFICATE-----\n`;
  const keys = [
    pem(privateKey, "sec1"),
    pem(privateKey, "pkcs8", { cipher: "aes-256-cbc", passphrase: "test" }),
    ...[KEY.replaceAll("\n", "\r\n"), `\ufeff${KEY}`, `\n# For the server\n${KEY}`, certificate + KEY],
    ...["OPENSSH PRIVATE KEY", "PGP PRIVATE KEY BLOCK"].map((label) => KEY.replaceAll("PRIVATE KEY", label)),
    JSON.stringify({ type: "service_account", private_key: KEY }, null, 2),
    "PuTTY-User-Key-File-3: ssh-ed25519\n",
    "# created: today\nAGE-SECRET-KEY-1\n",
  ];
  const others = [pem(publicKey, "spki"), certificate, `const key = \`${KEY}\`;`, ""];
  const selects = (content) => (text) =>
    compileRules({ rules: [{ content, mode: "600" }] })({
      path: "a",
      type: "file",
      mode: 0o644,
      contents: Buffer.from(text),
    }) === 0o600;
  assert.deepEqual([...keys, ...others].filter(selects("private-key")), keys);
  assert.ok([...keys, ...others].every(selects("other")));
});
