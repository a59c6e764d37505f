// `cannot-start` and `why --archive`, held to the kernel: umoci unpacks each image, and its user then tries in a chroot.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import * as fc from "fast-check";
import { checkArchive, explainInArchive } from "modebits/rules";
import { paxEntry, tarOf } from "../support/archives.ts";
import { execute } from "../support/files.ts";
import { file, folder, hardLink, imageOf, symlink, testWithImages, unpack } from "../support/images.ts";
import { compile } from "../support/programs.ts";
import { sample } from "../support/property.ts";

const PASSWD = "root:x:0:0::/:/bin/sh\napp:x:1000:1000::/:/bin/sh\nother:x:1001:1001::/:/bin/sh\n";
const ACCOUNTS = [
  file("etc/passwd", 0o644, PASSWD),
  file("etc/group", 0o644, "root:x:0:\napp:x:1000:\nteam:x:2000:other,app\n"),
];
const PATH = "/opt/bin:/bin";

/** The first layer: real programs, and the libraries that they need. */
function makeBase() {
  const libraries = execute("ldd", ["/bin/dash"]).stdout.match(/\/\S+/g);
  const copies = { "bin/dash": "/bin/dash", "usr/bin/env": "/usr/bin/env", "bin/ok": "/bin/true" };
  const files = [...Object.entries(copies), ...libraries.map((path) => [path.slice(1), path])];
  const layer = files.map(([name, path]) => file(name, 0o755, readFileSync(path)));
  return { layer: tarOf(...layer, symlink("bin/sh", "dash"), ...ACCOUNTS), loader: libraries.at(-1).slice(1) };
}

/** Whether the command works in the image that was last unpacked. umoci has looked up the user. */
function triesOut(at, command = undefined) {
  const { user, cwd, args } = JSON.parse(readFileSync(at("bundle/config.json"), "utf8")).process;
  const groups = [user.gid, ...(user.additionalGids ?? [])].join();
  const { status } = execute(at("contain"), [
    at("bundle/rootfs"),
    `${user.uid}`,
    groups,
    cwd,
    PATH,
    ...(command ?? args),
  ]);
  assert.notEqual(status, 99);
  return status === 0;
}

function testInContainers(name, body) {
  testWithImages(name, (at, sh) => {
    compile("contain", at());
    const base = makeBase();
    const build = (layer, config) => imageOf([base.layer, layer], { User: "app", Env: [`PATH=${PATH}`], ...config });
    return body({ at, sh, build, loader: base.loader });
  });
}

async function startFaults(image, options = {}, checks = true) {
  const { problems, warnings } = await checkArchive(image, { checks }, options);
  return [
    ...problems.filter(({ check }) => check === "cannot-start").map(({ path, reason }) => `${path}: ${reason}`),
    ...warnings.map(({ kind, message }) => `${kind} warning: ${message}`),
  ];
}

const script = (name, mode = 0o755, line = "#!/bin/sh", owners = {}) => file(name, mode, `${line}\n:\n`, owners);
const inShell = (text) => ({ Entrypoint: ["/bin/sh", "-c", text] });
const RUN = { Cmd: ["/app/run"] };

testInContainers(
  "each way to fail is found and told, and its twin that works is not",
  async ({ at, build, loader }) => {
    const team = { gid: 2000 };
    const passOn = script("entry", 0o755, '#!/bin/sh\nexec "$@"');
    const cases = [
      [[script("app/run")], RUN],
      [[script("app/run", 0o744)], RUN, "app/run: app cannot run /app/run: app lacks execute on /app/run (layer 2)"],
      [[script("app/run", 0o711)], RUN, /app lacks read on \/app\/run/],
      [[folder("app", 0o750), script("app/run")], RUN, /^app: app cannot run \/app\/run: app lacks execute on \/app /],
      [[script("app/run", 0o644)], { ...RUN, User: "" }, /root lacks execute/],
      [[folder("app", 0o700, { uid: 5 }), script("app/run", 0o100)], { ...RUN, User: "" }],
      [[], RUN, "app/run: app cannot run /app/run: it is missing"],
      [[folder("app/run")], RUN, /not a regular file/],
      [[file("app")], RUN, /not a directory/],
      [[script("app/run", 0o755, ":")], RUN, /does not start with #!/],
      [[script("app/run", 0o755, ":")], inShell("/app/run")],
      [[file("bin/ok2", 0o711, readFileSync("/bin/true"))], { Cmd: ["ok2"] }],
      [
        [file(loader.replace(/[^/]+$/, ".wh.$&"))],
        { Cmd: ["ok"] },
        /^bin\/ok: app cannot run .*ld.*, which \/bin\/ok needs: it is missing/,
      ],

      // Users and groups
      [[script("app/run", 0o750, "#!/bin/sh", team)], RUN],
      [[script("app/run", 0o750, "#!/bin/sh", team)], { ...RUN, User: "1000" }],
      [[script("app/run", 0o750, "#!/bin/sh", team)], { ...RUN, User: "app:app" }, /lacks read and execute/],
      [[script("app/run", 0o750, "#!/bin/sh", team)], { ...RUN, User: "4242:team" }],
      [[script("app/run", 0o750, "#!/bin/sh", team)], { ...RUN, User: "4242" }, /4242 lacks/],
      [[script("app/run", 0o750)], { ...RUN, User: "4242" }],
      [[script("app/run")], { ...RUN, User: "ghost" }, 'etc/passwd: /etc/passwd has no user "ghost" (layer 1)'],
      [[script("app/run")], { ...RUN, User: "app:ghosts" }, /etc\/group has no group "ghosts"/],

      // The PATH, and the working directory
      [[script("opt/bin/run", 0o744), script("bin/run")], { Cmd: ["run"] }],
      [[script("opt/bin/run", 0o744)], { Cmd: ["run"] }, /^opt\/bin\/run: .* lacks execute/],
      [[folder("opt", 0o700)], { Cmd: ["run"] }, "run: app cannot run run: it is in no folder of the PATH"],
      [[script("app/run")], { Cmd: ["./run"], WorkingDir: "/app" }],
      [[], { Cmd: ["ok"], WorkingDir: "/new" }],
      [
        [folder("app", 0o744)],
        { Cmd: ["ok"], WorkingDir: "/app" },
        /^app: app cannot enter the working directory \/app/,
      ],
      [[folder("app", 0o744), script("app/run")], { Cmd: ["./run"], WorkingDir: "/app" }, /working directory/],
      [[file("app", 0o755)], { Cmd: ["ok"], WorkingDir: "/app" }, /not a directory/],

      // Interpreters
      [
        [script("app/run", 0o755, "#!/bin/bash")],
        RUN,
        "app/run: app cannot run /bin/bash, which /app/run needs: it is missing (layer 2)",
      ],
      [[script("app/run", 0o755, "#!/bin/sh\r")], RUN, /\\r.* it is missing/],
      [[script("app/run", 0o755, "#! /bin/sh -e ")], RUN],
      [[script("app/run", 0o755, "#!/app/run")], RUN, /without end/],
      [[script("app/run", 0o755, "#!/usr/bin/env sh")], RUN],
      [
        [script("app/run", 0o755, "#!/usr/bin/env node")],
        RUN,
        /cannot run node, which \/app\/run needs: it is in no folder/,
      ],
      [[script("app/run", 0o755, "#!/usr/bin/env node"), script("opt/bin/node", 0o700)], RUN, /^opt\/bin\/node: /],
      [[script("app/run", 0o755, "#!/usr/bin/env sh -e")], RUN, /cannot run 'sh -e'/],
      [[script("app/run", 0o755, "#!/usr/bin/env -S A=b sh -e")], RUN],
      [[script("app/run")], { Cmd: ["/usr/bin/env", "PATH=/app", "run"] }],
      [[script("app/run", 0o600)], { Entrypoint: ["sh"], Cmd: ["/app/run"] }, /app cannot read \/app\/run/],
      [[script("app/run", 0o644)], { Entrypoint: ["sh"], Cmd: ["/app/run"] }],

      // The shell form
      [[script("app/run")], inShell('A=1 exec "/app/run" --port "$PORT" 2>&1')],
      [[script("app/run", 0o644)], inShell('A=1 exec "/app/run" --port "$PORT" 2>&1'), /^app\/run: .* lacks execute/],
      [[script("app/run")], inShell("set -e && cd /app && ./run")],
      [[script("app/run", 0o644)], inShell("cd /app && ./run"), /^app\/run: /],
      [[], inShell("cd /app && ok"), /cannot enter the folder \/app: it is missing/],
      [[], inShell("echo hello")],
      [[script("app/run", 0o644)], inShell("set -e; exec /app/run"), /^app\/run: /],
      [[script("app/run", 0o644)], inShell("/app/run -g 'a|b; c'"), /^app\/run: /],
      [[passOn, script("app/run")], { Entrypoint: ["/entry"], ...RUN }],
      [[passOn, script("app/run", 0o644)], { Entrypoint: ["/entry"], ...RUN }, /^start warning: .*runs its arguments$/],
      [[script("entry"), file("app/run")], { Entrypoint: ["/entry"], ...RUN }],
      [[script("entry")], { Entrypoint: ["/entry"], Cmd: ["serve"] }],
      [[script("app/run", 0o644)], inShell("ok && /app/run"), /^start warning: .* lacks execute.*other commands/],
      [[script("app/run", 0o644)], inShell("ok; /app/run"), /^start warning: /],

      // Links
      [[script("app/real"), symlink("app/run", "../../../app/real")], RUN],
      [[script("app/real", 0o700), hardLink("app/run", "app/real")], RUN, /^app\/run: /],
      [[folder("app", 0o700), script("app/run"), symlink("bin/run", "/app/run")], { Cmd: ["run"] }, /^app: /],
      [[symlink("app/run", at("contain"))], RUN, /it is missing/],
      [[symlink("app/run", `../../../../../..${at("contain")}`)], RUN, /it is missing/],
      [[symlink("app/run", "run")], RUN, /too many levels/],
    ];
    for (const [index, [layer, config, expected]] of cases.entries()) {
      const [image, name] = [build(layer, config), `case ${index}, ${JSON.stringify(config)}`];
      const faults = await startFaults(image);
      assert.equal(unpack(at, image) && triesOut(at), expected === undefined, name);
      assert.equal(faults.length, expected === undefined ? 0 : 1, `${name}: ${faults}`);
      if (expected instanceof RegExp) assert.match(faults[0], expected, name);
      else assert.equal(faults[0], expected, name);
    }
  },
);

const anyUser = fc.constantFrom("app", "1000", "other", "4242", "4242:2000", "app:1000", "root");
const anyOwners = fc.record({ uid: fc.constantFrom(0, 1000, 1001), gid: fc.constantFrom(0, 1000, 2000) });
const anyMode = fc.oneof(
  { weight: 2, arbitrary: fc.constantFrom(0o755, 0o775) },
  fc.constantFrom(0o750, 0o711, 0o705, 0o644),
  fc.nat(0o777),
);
const anyTree = fc.array(fc.tuple(anyMode, anyOwners), { minLength: 4, maxLength: 4 });

function toLayer([app, data, run, tool], line = "#!/bin/sh") {
  return [
    folder("app", ...app),
    folder("app/data", ...data),
    script("app/data/run", run[0], line, run[1]),
    script("opt/bin/tool", tool[0], '#!/bin/sh\n[ -z "$1" ] || . "$1"', tool[1]),
    symlink("bin/run", "../app/data/run"),
  ];
}

const RUNS = Number(process.env.RUNS ?? 40);

testInContainers("cannot-start agrees with the kernel on generated images", async ({ at, build }) => {
  const anyStart = fc.constantFrom({ Cmd: ["run"] }, { Cmd: ["data/run"], WorkingDir: "/app" }, inShell("exec run"), {
    Cmd: ["tool"],
    WorkingDir: "/app/data",
  });
  const anyLine = fc.constantFrom("#!/bin/sh", "#!/usr/bin/env tool", "#!/opt/bin/tool");
  const outcomes = new Set();
  for (const given of sample(fc.tuple(anyTree, anyLine, anyStart, anyUser), RUNS)) {
    const [tree, line, start, User] = given;
    const image = build(toLayer(tree, line), { ...start, User });
    assert.ok(unpack(at, image));
    const [starts, faults] = [triesOut(at), await startFaults(image)];
    assert.equal(faults.length === 0, starts, `${JSON.stringify(given)} ${faults}`);
    // Another user gets the same answer as an image that names that user.
    assert.deepEqual(await startFaults(build(toLayer(tree, line), start), { user: User }), faults);
    outcomes.add(starts);
  }
  assert.equal(outcomes.size, 2);
});

testInContainers(
  "why agrees with the kernel, and each of its remedies lets that step pass",
  async ({ at, sh, build }) => {
    const anyQuestion = fc.constantFrom(
      ...["/app/data", "/bin/run"].flatMap((path) => [
        ["read", path],
        ["write", path],
      ]),
      ["write", "/app/data/new.txt"],
      ["write", "/app/data/new"],
      ["execute", "/bin/run"],
    );
    let remedied = 0;
    for (const given of sample(fc.tuple(anyTree, anyQuestion, anyUser), RUNS)) {
      const [tree, [action, path], User] = given;
      const [image, name] = [build(toLayer(tree), { User }), JSON.stringify(given)];
      const command = action === "execute" ? [path] : [`--${action}`, path];
      const { allowed, remedies, steps } = await explainInArchive(image, path, action);
      assert.ok(unpack(at, image));
      assert.deepEqual([allowed, remedies.length === 0], Array(2).fill(triesOut(at, command)), name);
      if (allowed) continue;

      const lines = remedies[remedied++ % remedies.length].command.split("\n");
      const run = lines.find((line) => line.startsWith("RUN "));
      assert.deepEqual(lines, User === "root" ? [run] : ["USER 0", run, `USER ${User}`]);
      // No step that refuses is a link, so these paths stay in the folder.
      sh(
        `${run.slice("RUN ".length).replaceAll(" /", " bundle/rootfs/")}; tar -cf mended.tar --numeric-owner -C bundle/rootfs .`,
      );
      const after = await explainInArchive(at("mended.tar"), path, action, { user: User });
      assert.equal(after.allowed, triesOut(at, command), name);
      assert.ok(after.allowed || after.steps.length > steps.length, `${name} ${run}`);
    }
    assert.ok(remedied > RUNS / 5);
  },
);

const small = (layer, config) => imageOf([[...ACCOUNTS, ...layer]], { User: "app", ...config });
/** A program with no loader. */
const program = (name, mode = 0o755) => file(name, mode, "\x7fELF\x02\x01");

test("what rests on something outside the image is a warning, and never a problem", async () => {
  const withAcl = [paxEntry({ "SCHILY.xattr.system.posix_acl_access": "x" }), program("app/run", 0o750)];
  const cases = [
    [[], { ...RUN, Volumes: { "/app/": {} } }, /it is missing; \/app is a volume$/],
    [
      [folder("real", 0o700), symlink("app", "real")],
      { WorkingDir: "/real", Volumes: { "/app": {} } },
      /\/real is a volume$/,
    ],
    [
      [],
      { Cmd: ["run"], Env: ["PATH=/app/bin:/bin"], Volumes: { "/app/bin": {} } },
      /no folder of the PATH; \/app\/bin is a volume$/,
    ],
    [[], { Cmd: ["/dev/init"] }, /\/dev is mounted into every container$/],
    [withAcl, RUN, /has an ACL/],
    [[program("bin/sh")], inShell("run || true"), /other commands/],
    [[program("bin/sh")], inShell("run; true"), /other commands/],
    [[program("bin/sh")], inShell("$APP --serve"), /"\$APP --serve" was not followed/],
    [[program("bin/sh")], inShell(". /env && run"), /". \/env" was not followed/],
    [[program("bin/sh")], { Cmd: ["sh", "-lc", "run"] }, /was not followed/],
    [[file("list", 0o644, PASSWD), symlink("etc/passwd", "../list")], {}, /etc\/passwd was not read/],
  ];
  for (const [layer, config, message] of cases) {
    const faults = await startFaults(small(layer, config));
    assert.deepEqual([faults.length, faults[0].startsWith("start warning: ")], [1, true], `${faults}`);
    assert.match(faults[0], message);
  }
  // A folder above the volume is the image's own.
  const closed = small([folder("app", 0o700)], { Cmd: ["/app/bin/run"], Volumes: { "/app/bin": {} } });
  assert.match((await startFaults(closed))[0], /^app: /);
});

test("an init such as tini is followed, and so is the file that an interpreter is given", async () => {
  const layer = [program("sbin/tini"), program("bin/node"), file("app.js", 0o600)];
  const faultsOf = (...Cmd) => startFaults(small(layer, { Entrypoint: ["tini", "-g", "--"], Cmd }));
  assert.deepEqual(await faultsOf("node", "app.js"), [
    "app.js: app cannot read /app.js: app lacks read on /app.js (layer 1)",
  ]);
  assert.deepEqual(await faultsOf("node", "server"), []);
  assert.match((await faultsOf("nginx"))[0], /no folder of the PATH/);
});

test("an entry point of one empty word is none, as for Docker", async () => {
  assert.deepEqual(await startFaults(small([program("app/run")], { Entrypoint: [""], ...RUN })), []);
});

test("the check can be turned off or given an exception, and its user must exist", async () => {
  const image = small([program("app/run", 0o700)], RUN);
  assert.equal((await startFaults(image)).length, 1);
  assert.deepEqual(await startFaults(image, {}, { "cannot-start": false }), []);
  assert.deepEqual(await startFaults(image, {}, { "cannot-start": { except: "app/**" } }), []);
  assert.deepEqual(await startFaults(image, { user: "root" }), []);
  await assert.rejects(startFaults(image, { user: "ghost" }), {
    code: "INVALID_OPTION",
    message: /has no user "ghost"/,
  });
  await assert.rejects(checkArchive(image, { rules: [{ mode: "go-w" }] }, { user: "0" }), /do not turn the checks on/);
});

test("why does not guess what a mount holds", async () => {
  const layer = [folder("data"), symlink("log", "/dev/stdout"), folder("mine", 0o755, { uid: 1000 })];
  const image = small(layer, { Volumes: { "/data": {}, "/mine": {} } });
  const ask = (path) => explainInArchive(image, path, "write");
  const inVolume = await ask("/data/file.db");
  assert.match(
    inVolume.verdict,
    /^That cannot be told, since \/data is a volume. By the image's own files: Refused at \/data/,
  );
  assert.match(inVolume.remedies[0].command, /RUN touch \/data\/file.db && chown 1000 /);
  assert.deepEqual([inVolume.allowed, (await ask("/mine")).allowed], [null, null]);
  const { allowed, verdict, remedies } = await ask("/log");
  assert.deepEqual(
    [allowed, verdict, remedies],
    [null, "That cannot be told, since /dev is mounted into every container.", []],
  );
});

test("why's lines keep an image's text as text, and spare what a chown would spoil", async () => {
  const name = "a'b\nRUN c";
  const odd = small([file("etc/passwd", 0o644, "a b:x:7:7:::\n"), folder(name)], { User: "a b", WorkingDir: "/" });
  const { remedies, notes } = await explainInArchive(odd, name, "write");
  assert.deepEqual(
    remedies[0].command.split("\n").map((line) => line.slice(0, 14)),
    ["USER 0", 'RUN chown 7 "$', "USER <the imag"],
  );
  assert.match(notes[0], /no \/bin\/sh/);
  const capable = [paxEntry({ "SCHILY.xattr.security.capability": "x" }), program("a", 0o744)];
  for (const layer of [capable, [program("a", 0o4744)], [program("a", 0o700), hardLink("b", "a")]]) {
    const answer = await explainInArchive(small(layer), "/a", "execute");
    assert.deepEqual(
      answer.remedies.map(({ command }) => /chown|chgrp|chmod \S/.exec(command)[0]),
      ["chmod o"],
    );
  }
});

test("why answers in a system that is no image, for a user who is named", async () => {
  const system = tarOf(
    file("top/etc/passwd", 0o644, PASSWD),
    file("top/var/a", 0o600, "", { uid: 1001 }),
    hardLink("top/var/b", "top/var/a"),
  );
  const ask = (archive, user, path = "var/b") => explainInArchive(archive, path, "read", { user });
  assert.deepEqual([(await ask(system, "other")).allowed, (await ask(system, "app")).allowed], [true, false]);
  await assert.rejects(ask(system, undefined), { code: "INVALID_OPTION", message: /give --user/ });
  await assert.rejects(ask(system, "app", "/etc/shadow"), { code: "ENOENT" });
  await assert.rejects(ask(tarOf(file("a")), "0"), { code: "INVALID_ARCHIVE", message: /no image or system/ });
});
