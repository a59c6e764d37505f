// Each system call of a repair is made to fail in turn, on generated trees. After every write, nobody may have a right to
// any file that they have neither before the repair nor after a repair in which nothing fails.
import assert from "node:assert/strict";
import { chmodSync, chownSync, linkSync, lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import * as fc from "fast-check";
import { fixTree, restoreModes } from "../../lib/audit/mod.ts";
// From the source on every runtime, so that the native calls that are watched here are the ones that it makes.
import { nativeCalls } from "../../lib/fs/adapters/native/calls.ts";
import { defaultAdapter } from "../../lib/fs/mod.ts";
import { failingWith, inFolder, modeOf, openBelow } from "../support/files.ts";
import { withoutDescriptors, withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { testUnless } from "../support/test.ts";
import { canWalkNatively } from "../support/walks.ts";

const DIRECTORY_MODES = [0o700, 0o700, 0o755, 0o755, 0o750, 0o705, 0o711, 0o777, 0o777, 0o1777, 0o1777];
const FILE_MODES = [0o600, 0o600, 0o644, 0o644, 0o640, 0o604, 0o666, 0o755, 0o4755];

const arbitraryId = fc.constantFrom(0, 5001, 5002);
const arbitraryOwners = fc.record({ uid: arbitraryId, gid: arbitraryId });

const arbitraryName = fc.record({
  parent: fc.nat(),
  kind: fc.constantFrom("directory", "directory", "file", "link", "link"),
  linked: fc.nat(),
  before: fc.nat(),
  after: fc.nat(),
  /** "own" is a wish that may differ from those of the file's other names. */
  wish: fc.constantFrom("shared", "shared", "shared", "shared", "shared", "none", "none", "excluded", "own"),
});

/** The names of a tree, parents first. Each has its `inode`, which hard links share, and the directories `above` it. */
function toTree(specs) {
  const names = [];
  for (const [index, spec] of specs.entries()) {
    const pick = (list, number) => list[number % list.length];
    const parent = pick(
      names.filter(({ inode }) => inode.isDirectory),
      spec.parent,
    );
    const twin =
      spec.kind === "link" &&
      pick(
        names.filter(({ inode }) => !inode.isDirectory),
        spec.linked,
      );
    const isDirectory = !parent || spec.kind === "directory";
    const modes = isDirectory ? DIRECTORY_MODES : FILE_MODES;
    const path = parent ? join(parent.path, `n${index}`) : ".";
    const inode = twin?.inode ?? {
      index,
      path,
      isDirectory,
      before: pick(modes, spec.before),
      after: pick(modes, spec.after),
      owners: spec.owners,
    };
    const isExcluded = Boolean(parent) && (parent.isExcluded || spec.wish === "excluded");
    const wanted = isExcluded ? undefined : { shared: inode.after, own: pick(modes, spec.after) }[spec.wish];
    names.push({ path, inode, isExcluded, wanted, above: parent ? [...parent.above, parent.inode] : [] });
  }
  return names;
}

/** Where names disagree, only the rights that they all want. */
function intendedMode(tree, inode) {
  const wishes = tree.flatMap((name) => (name.inode === inode && name.wanted !== undefined ? [name.wanted] : []));
  return wishes.length > 0 ? wishes.reduce((a, b) => a & b) : inode.before;
}

/** A file changes hands only if all its names ask for that. */
function intendedOwners(tree, inode) {
  const isAsked = tree.every((name) => name.inode !== inode || name.wanted !== undefined);
  return inode.owners?.[isAsked ? "after" : "before"];
}

/** Each has the test for whether they are in an inode's group. The first four own nothing. */
const STRANGERS = [() => false, () => true, ({ index }) => index % 2 === 0, ({ index }) => index % 2 === 1].map(
  (isInGroup) => ({ uid: -1, isInGroup }),
);
const MEMBERS = [-1, 5001, 5002].flatMap((uid) =>
  [[], [0], [5001], [5002], [0, 5001], [0, 5002], [5001, 5002]].map((groups) => ({
    uid,
    isInGroup: (_inode, gid) => groups.includes(gid),
  })),
);

/**
 * What a user can do with an inode by any of its names: read, write and execute; then run it as its owner; then delete others'
 * files in it. Its owner can do anything with it, by changing its mode.
 */
function rightsTo(tree, inode, user, stateOf) {
  const bitsOn = (some) => {
    const { mode, uid, gid } = stateOf(some);
    return (mode >> (uid === user.uid ? 6 : user.isInGroup(some, gid) ? 3 : 0)) & 7;
  };
  if (!tree.some((name) => name.inode === inode && name.above.every((directory) => bitsOn(directory) & 1))) return 0;
  const [bits, { mode, uid }] = [bitsOn(inode), stateOf(inode)];
  if (uid === user.uid) return 63;
  return bits | (bits & 1 && mode & 0o4000 ? 8 : 0) | (inode.isDirectory && bits & 2 && !(mode & 0o1000) ? 16 : 0);
}

function findExposed(tree, root) {
  const statesBy = (stateOf) => new Map(tree.map(({ inode }) => [inode, stateOf(inode)]));
  const states = [
    statesBy((inode) => ({ mode: inode.before, ...inode.owners?.before })),
    statesBy((inode) => ({ mode: intendedMode(tree, inode), ...intendedOwners(tree, inode) })),
    statesBy((inode) => lstatSync(join(root, inode.path))),
  ];
  return [...states[0].keys()].find((inode) =>
    (inode.owners ? MEMBERS : STRANGERS).some((user) => {
      const [before, after, present] = states.map((state) => rightsTo(tree, inode, user, (some) => state.get(some)));
      return present & ~(before | after);
    }),
  )?.path;
}

function hasState(root, path, mode, owners) {
  const { uid, gid } = lstatSync(join(root, path));
  return modeOf(join(root, path)) === mode && (!owners || (uid === owners.uid && gid === owners.gid));
}

const judged = (tree) => tree.filter(({ wanted }) => wanted !== undefined);

function fix(tree, root, options) {
  const rules = judged(tree).map(({ path, wanted, inode }) => ({
    match: path === "." ? "." : `/${path}`,
    mode: `=${wanted.toString(8)}`,
    ...(inode.owners && { owner: inode.owners.after.uid, group: inode.owners.after.gid }),
    // So that there are reads to fail.
    ...(!inode.isDirectory && inode.index % 2 === 0 && { content: "other" }),
  }));
  const exclude = tree.filter(({ isExcluded }) => isExcluded).map(({ path }) => `/${path}`);
  return fixTree(root, { rules: [...rules, { match: "none", mode: "0" }], exclude }, options);
}

function restore(tree, root, options) {
  const lines = judged(tree).map(({ path, wanted, inode: { owners } }) => {
    const ids = owners ? ` uid=${owners.after.uid} gid=${owners.after.gid}` : "";
    return `${path === "." ? "." : `./${path}`}${ids} mode=0${wanted.toString(8)}\n`;
  });
  return restoreModes(root, `#mtree\n${lines.join("")}./none mode=0644\n`, { ...options, owners: true });
}

/** The calls of `owner` that are named, each passed through `watch(name, call)`. */
function watched(owner, names, watch) {
  const present = names.filter((name) => owner[name]).map((name) => [name, owner[name]]);
  return Object.fromEntries(
    present.map(([name, call]) => [name, (...args) => watch(name, () => call.apply(owner, args))]),
  );
}

function watchedAdapter(watch, write) {
  const names = ["statSync", write, "chownSync", "listSync", "realPathSync", "inodeSync", "readAtSync"];
  const real = defaultAdapter.descriptors();
  const descriptors = () => ({ ...real, ...watched(real, ["open", "stat"], watch) });
  // ACLs are only read for a warning, and on Node that would start getfacl for each of the many repairs.
  return { ...defaultAdapter, ...watched(defaultAdapter, names, watch), descriptors, aclsSync: undefined };
}

/** Each runs `repair(options)` on one walk, with every call of that walk passed through `watch`. */
const WALKS = {
  pinned: (repair, watch) => repair({ adapter: watchedAdapter(watch, "chmodSync") }),
  "by path, with async writes": (repair, watch) =>
    repair({ adapter: { ...watchedAdapter(watch, "chmod"), descriptors: undefined }, requireGuarantee: false }),
  async native(repair, watch) {
    const calls = nativeCalls();
    const watchers = watched(calls, ["open", "stat", "chmod", "chown", "readLink", "readDirectory", "read"], watch);
    Object.assign(calls, watchers);
    try {
      return await repair({});
    } finally {
      for (const name of Object.keys(watchers)) delete calls[name];
    }
  },
};

/** Repairs the tree from its first modes, with the call numbered `failing` made to fail. Gives the number of calls. */
async function repairFailing(failing, { tree, root, walk, repair }) {
  for (const { inode } of tree) {
    if (inode.owners) chownSync(join(root, inode.path), inode.owners.before.uid, inode.owners.before.gid);
    chmodSync(join(root, inode.path), inode.before);
  }
  const [log, failures] = [[], []];
  let exposed = "";
  const watch = (name, call) => {
    // From a call that looks up no name, ENOENT must not pass for an entry that has vanished.
    const code = /chmod|chown|list|read(?!Link)/.test(name) && failing % 2 ? "ENOENT" : "EIO";
    if (log.push(name) - 1 === failing) failingWith(code)();
    const result = call();
    const check = () => {
      exposed ||= findExposed(tree, root) ?? "";
    };
    if (!/^ch(mod|own)/.test(name)) return result;
    return result instanceof Promise ? result.then(check) : check();
  };
  const onError = ({ code, path }) => failures.push(`${code} ${path.slice(root.length)}`);
  const { differences } = await walk((options) => repair(tree, root, { ...options, onError }), watch);

  const octal = (mode) => mode?.toString(8);
  const label = () => {
    const names = tree.map(
      ({ path, inode, wanted, isExcluded }) =>
        `${path} (${inode.path}) ${octal(inode.before)} → ${isExcluded ? "excluded" : octal(wanted)} ${JSON.stringify(inode.owners) ?? ""}`,
    );
    return [`${repair.name}, failing call ${failing} of ${log}`, ...names, ...failures].join("\n");
  };
  if (exposed) assert.fail(`${exposed} was exposed by ${label()}`);
  if (differences.some(({ path, after, owners }) => !hasState(root, path, after, owners?.after)))
    assert.fail(`A false report by ${label()}`);
  const isDone = judged(tree).every(({ path, wanted, inode }) => hasState(root, path, wanted, inode.owners?.after));
  if (!isDone && failures.length === 0) assert.fail(`A silent failure of ${label()}`);
  const agrees = judged(tree).every(
    ({ inode, wanted }) => wanted === intendedMode(tree, inode) && intendedOwners(tree, inode) === inode.owners?.after,
  );
  if (failing === -1 && agrees && failures.length > 0) assert.fail(`A needless failure of ${label()}`);
  return { calls: log.length, cancelled: failures.filter((failure) => failure.startsWith("ECANCELED")).length };
}

function makeTree(root, tree) {
  for (const { path, inode } of tree) {
    if (inode.isDirectory) mkdirSync(join(root, path), { recursive: true });
    else if (inode.path === path) writeFileSync(join(root, path), "text");
    else linkSync(join(root, inode.path), join(root, path));
  }
  return root;
}

/** Chance seldom puts hard links where they do harm. So these trees have one file, with a name in each of some directories. */
const arbitraryLinkedTree = fc
  .record({
    file: fc.constantFrom([0o644, 0o600], [0o644, 0o600], [0o600, 0o644], [0o755, 0o4755]),
    places: fc.array(
      fc.record({
        directory: fc.constantFrom([0o700, 0o755], [0o700, 0o755], [0o755, 0o700]),
        wish: fc.constantFrom("shared", "shared", "none", "excluded", "own"),
      }),
      { minLength: 2, maxLength: 3 },
    ),
  })
  .map(({ file, places }) => {
    const change = (modes, [before, after]) => ({ before: modes.indexOf(before), after: modes.indexOf(after) });
    return [
      { ...change(DIRECTORY_MODES, [0o755, 0o755]), parent: 0, wish: "shared" },
      ...places.flatMap(({ directory, wish }, index) => [
        { ...change(DIRECTORY_MODES, directory), parent: 0, kind: "directory", wish: "shared" },
        {
          ...change(FILE_MODES, file),
          parent: index + 1,
          kind: "link",
          linked: 0,
          wish,
          ...(index > 0 && wish === "own" && { after: FILE_MODES.indexOf(0o640) }),
        },
      ]),
    ];
  });

/** The same trees, with owners. About half of the entries change hands. */
function withOwners(arbitraryTree) {
  const change = fc.tuple(arbitraryOwners, fc.option(arbitraryOwners, { freq: 2 }));
  return fc.tuple(arbitraryTree, fc.array(change, { minLength: 11, maxLength: 11 })).map(([specs, changes]) =>
    specs.map((spec, index) => ({
      ...spec,
      owners: { before: changes[index][0], after: changes[index][1] ?? changes[index][0] },
    })),
  );
}

/** A name with these owners before and after, each as `[uid, gid]`. */
function spec(kind, parent, modes, [before, after = before], wish = "shared") {
  const list = kind === "directory" ? DIRECTORY_MODES : FILE_MODES;
  const owners = { before: { uid: before[0], gid: before[1] }, after: { uid: after[0], gid: after[1] } };
  return { kind, parent, linked: 0, before: list.indexOf(modes[0]), after: list.indexOf(modes.at(-1)), owners, wish };
}

/** Chance seldom makes these either: a file opens up, and a directory above one of its names shuts out its old group or owner. */
const START = [
  spec("directory", 0, [0o755], [[0, 0]]),
  spec(
    "directory",
    0,
    [0o750],
    [
      [0, 5001],
      [0, 5002],
    ],
  ),
];
const GATED_TREES = [
  ...["shared", "none", "excluded"].map((wish) => [
    spec("directory", 0, [0o700], [[0, 0]]),
    spec("file", 2, [0o600, 0o644], [[0, 0]]),
    spec("link", 1, [0o600, 0o644], [[0, 0]], wish),
  ]),
  [
    spec(
      "directory",
      1,
      [0o750],
      [
        [5002, 5001],
        [0, 5001],
      ],
    ),
    spec("file", 2, [0o600, 0o640], [[5002, 5001]]),
  ],
  [
    spec(
      "directory",
      0,
      [0o700],
      [
        [5001, 0],
        [5002, 0],
      ],
    ),
    spec(
      "file",
      2,
      [0o600],
      [
        [0, 0],
        [5001, 0],
      ],
    ),
  ],
].map((rest) => toTree([...START, ...rest]));

const arbitraryTree = fc.array(arbitraryName, { minLength: 5, maxLength: 11 });
const treesOf = (plain, linked) => [...plain, ...linked].map(toTree);
const TREES = treesOf(sample(arbitraryTree, 50), sample(arbitraryLinkedTree, 70));
/** On Node 20, each repair of owners costs a run of getcap. */
const RUNS = Number(process.env.RUNS ?? 30);
const ownedTrees = (count) =>
  treesOf(sample(withOwners(arbitraryTree), count), sample(withOwners(arbitraryLinkedTree), count));

/** Gives the totals of `repairFailing`. With `failsCalls` false, each tree is only repaired once. */
function repairAll(trees, walk, failsCalls = true) {
  return inFolder(async (folder) => {
    const totals = { calls: 0, cancelled: 0 };
    for (const [index, tree] of trees.entries()) {
      const job = { tree, root: makeTree(join(folder, `${index}`), tree), walk, repair: index % 3 ? fix : restore };
      const { calls } = await repairFailing(-1, job);
      for (let failing = 0; failsCalls && failing < calls; failing++)
        totals.cancelled += (await repairFailing(failing, job)).cancelled;
      totals.calls += calls;
      assert.deepEqual(openBelow(folder), []);
    }
    return totals;
  });
}

for (const [name, walk] of Object.entries(WALKS)) {
  if (name === "native" && !canWalkNatively) continue;
  const missing = withoutDescriptors ?? (name === "native" && !nativeCalls() ? "fchmodat2" : undefined);
  testUnless(
    missing,
    `${name}: whichever call fails, no write exposes anything, and what is reported is true`,
    async () => {
      const totals = await repairAll(TREES, walk);
      assert.ok(totals.calls > 1000 && totals.cancelled > 200, JSON.stringify(totals));
    },
  );

  testUnless(missing ?? withoutRoot, `${name}: the same holds while entries change hands`, async () => {
    const totals = await repairAll([...GATED_TREES, ...ownedTrees(RUNS)], walk);
    assert.ok(totals.calls > 1000 && totals.cancelled > 200, JSON.stringify(totals));
  });
}

testUnless(
  withoutDescriptors ?? withoutRoot,
  "in many more trees that change hands, no write exposes anything",
  async () => {
    assert.ok((await repairAll(ownedTrees(RUNS * 10), WALKS.pinned, false)).calls > 10_000);
  },
);
