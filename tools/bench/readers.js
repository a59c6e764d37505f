// Each reader on a large input and on one ten times as large, through the built command, under caps on time and memory.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { root } from "../project.js";
import { report } from "./report.js";

const CAPS = ["timeout", "120", process.execPath, "--max-old-space-size=1024"];
const folder = mkdtempSync(join(tmpdir(), "modebits-readers-"));
const lines = (count, lineOf) => Array.from({ length: count }, (_, index) => `${lineOf(index)}\n`).join("");
const write = (text) => writeFileSync(join(folder, "input"), text);
const usual = (index) => `d${index % 100}/f${index}`;
const deep = (depth) => (index) => `x${index}/${"d/".repeat(depth)}f.py`;

/** Packs empty files into `input`. */
function pack(format, count, nameOf) {
  writeFileSync(join(folder, "empty"), "");
  const input = `#mtree\n${lines(count, (index) => `./${nameOf(index)} type=file mode=666 contents=empty`)}`;
  const { status, stderr } = spawnSync("bsdtar", ["--format", format, "-cf", "input", "@-"], { cwd: folder, input });
  if (status !== 0) throw new Error(`bsdtar: ${stderr}`);
}

const RESTORE = ["restore", "--check", "input", "."];
const ARCHIVE = ["check", "--archive", "input"];
const RULES = ["check", "--rules", "input"];
const rule = (index) => ({ match: `d${index}/*.sh`, mode: "755", optional: true });

/**
 * For each reader: the smaller count, how to make its input, and the command's arguments.
 * @type {Record<string, [number, (count: number) => void, string[]]>}
 */
const READERS = {
  "manifest, entries": [30_000, (count) => write(lines(count, (index) => `./${usual(index)} mode=644`)), RESTORE],
  "manifest, paths 8,000 deep": [100, (count) => write(lines(count, (index) => `./${deep(8000)(index)}`)), RESTORE],
  "tar, entries": [30_000, (count) => pack("pax", count, usual), ARCHIVE],
  "tar, names 2,000 deep": [300, (count) => pack("pax", count, deep(2000)), ARCHIVE],
  "zip, entries": [30_000, (count) => pack("zip", count, usual), ARCHIVE],
  "rules file, rules": [
    1000,
    (count) => write(JSON.stringify({ rules: Array.from(Array(count).keys(), rule) })),
    RULES,
  ],
};

function measure(args) {
  const command = ["-o", "used", "-qf", "%e %M", ...CAPS, join(root, "dist/cli.js"), ...args];
  const { status } = spawnSync("time", command, { cwd: folder, stdio: "ignore" });
  if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} gave the status ${status}`);
  const [seconds, kilobytes] = readFileSync(join(folder, "used"), "utf8").split(" ").map(Number);
  return { seconds, megabytes: Math.round(kilobytes / 1000) };
}

try {
  for (const [name, [count, make, args]] of Object.entries(READERS)) {
    const [small, large] = [count, 10 * count].map((each) => {
      make(each);
      return measure(args);
    });
    const detail = `${count}: ${small.seconds} s, ${small.megabytes} MB; ten times: ${large.seconds} s, ${large.megabytes} MB`;
    report(name, large.seconds / small.seconds, "× the time", { atMost: 12 }, detail);
  }
} finally {
  rmSync(folder, { recursive: true });
}
