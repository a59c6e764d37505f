import { readFileSync } from "node:fs";
import process from "node:process";
import { chmodTree, defaultAdapter } from "modebits/fs";
import { checkTree, fixTree } from "modebits/rules";

const [job, root] = process.argv.slice(2);
const refuse = () => {
  throw Object.assign(new Error("EROFS"), { code: "EROFS" });
};

/** Each gives the number of entries that it dealt with. */
const JOBS = {
  chmodTree: async () => (await chmodTree(root, 0o755)).changed,
  checkTree: async () => (await checkTree(root, { rules: [{ mode: "600" }] }, { onDifference() {} })).checked,
  fixTree: async () => (await fixTree(root, { rules: [{ mode: "D755,F644" }] }, { onDifference() {} })).checked,
  failures: () =>
    chmodTree(root, 0o711, { adapter: { ...defaultAdapter, chmodSync: refuse } }).catch((error) => error.errors.length),
};

const entries = await JOBS[job]();
const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
console.log(JSON.stringify({ entries, megabytes: (Number(kilobytes) * 1024) / 1e6 }));
