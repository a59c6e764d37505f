// The workers' files are in the package, where each runtime looks for them.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import process from "node:process";
import { chmodTree } from "modebits/fs";
import { checkTree } from "modebits/rules";

const root = mkdtempSync("tree-");
mkdirSync(`${root}/files`);
for (let name = 0; name < 8000; name++) writeFileSync(`${root}/files/${name}`, "");

const threads = process.getBuiltinModule("node:worker_threads");
const { Worker } = threads;
let [started, ready] = [0, 0];
threads.Worker = function start(...args) {
  started++;
  return new Worker(...args).once("message", () => ready++);
};

/** Slows the walk down until its worker is ready. */
function hold() {
  if (started > ready) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

assert.equal((await chmodTree(root, "750", { threads: 2, onChange: hold })).changed, 8002);
assert.equal((await checkTree(root, { rules: [{ mode: "700" }] }, { threads: 2, onDifference: hold })).checked, 8002);
assert.equal(ready, availableParallelism() > 1 ? 2 : 0);
