// How much of a walk's time its system calls take: a bare loop makes the same calls, and checks nothing.
import assert from "node:assert/strict";
import { chmodSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { chmodTree, chmodTreeSync } from "modebits/fs";
import { CONSTANTS } from "../../lib/fs/adapters/native/abi.ts";
import { nativeCalls } from "../../lib/fs/adapters/native/calls.ts";
import { nativeNames } from "../../lib/fs/adapters/native/names.ts";
import { execute, inFolder, modeOf } from "../../tests/support/files.ts";
import { makeTree } from "./make-tree.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

const calls = nativeCalls();

function walkNatively(parent, name, mode) {
  const isDirectory = calls.stat(parent, name).mode & 0o040000;
  calls.chmod(parent, name, mode);
  if (!isDirectory) return;
  const descriptor = calls.open(parent, name, CONSTANTS.O_RDONLY);
  for (const each of [...nativeNames(calls, descriptor, undefined)]) walkNatively(descriptor, each, mode);
  calls.close(descriptor);
}

function walkByPath(path, mode) {
  const isDirectory = lstatSync(path).isDirectory();
  chmodSync(path, mode);
  if (isDirectory) for (const name of readdirSync(path)) walkByPath(`${path}/${name}`, mode);
}

await inFolder(async (folder) => {
  const root = makeTree(join(folder, "tree"), 1000, 100);
  execute("sync", []);
  const contenders = {
    gnu: (mode) => assert.equal(execute("chmod", ["-R", mode.toString(8), root]).status, 0),
    "a bare loop": (mode) => (calls ? walkNatively(CONSTANTS.AT_FDCWD, root, mode) : walkByPath(root, mode)),
    chmodTreeSync: (mode) => chmodTreeSync(root, mode),
    chmodTree: (mode) => chmodTree(root, mode),
  };
  const after = (mode) => assert.equal(modeOf(join(root, "999/99")), mode);
  const { gnu, ...times } = await race(contenders, [0o750, 0o755], { rounds: 7, after });
  for (const [name, time] of Object.entries(times)) report(name, time / gnu, "× GNU's time", {}, against(time, gnu));
});
