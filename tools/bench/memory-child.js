import { readFileSync } from "node:fs";
import process from "node:process";
import { chmodTree } from "modebits/fs";

const { changed } = await chmodTree(process.argv[2], 0o755);
const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
console.log(JSON.stringify({ changed, megabytes: (Number(kilobytes) * 1024) / 1e6 }));
