// `guaranteed.ts ROOT` prints how many entries a walk finds with each of three adapters, if it has the symlink guarantee.
import process from "node:process";
import { defaultAdapter, scanTreeSync } from "modebits/fs";

function countWith(adapter) {
  try {
    return [...scanTreeSync(process.argv[2], { adapter, requireGuarantee: true })].length;
  } catch (error) {
    return error.code;
  }
}

const adapters = [defaultAdapter, { ...defaultAdapter, umask: () => 0 }, { ...defaultAdapter, chmodSync() {} }];
console.log(adapters.map(countWith).join(" "));
