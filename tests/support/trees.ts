import assert from "node:assert/strict";
import * as fc from "fast-check";
import { execute } from "./files.ts";
import { NOBODY } from "./programs.ts";

/** Names as `printf` formats, so that a shell can make those that a runtime cannot. */
const NAMES = ["a", "b", "c", "d", "e", "sp ace", "new\\nline", "it\\047s", "é", "\\055w", "\\033[2J"];
const NOT_UTF8 = ["bad\\377", "\\303("];
const DIRECTORY_MODES = [0o755, 0o755, 0o700, 0o775, 0o777, 0o2775, 0o1777, 0o6755, 0, 0o300, 0o600];

/**
 * Shell scripts that each make `tree`, `outside` and `link` in the current folder: files, FIFOs, locked and setgid
 * directories, and links that lead in, out, nowhere or in circles, but never out of that folder.
 */
export function arbitraryTree({ bytes, foreign }) {
  const node = fc.record({
    parent: fc.nat(),
    name: fc.constantFrom(...NAMES, ...(bytes ? NOT_UTF8 : [])),
    kind: fc.constantFrom("file", "file", "directory", "directory", "fifo", "link"),
    mode: fc.nat(0o7777),
    target: fc.constantFrom("outside", "outside/file", "tree", "tree/a", "nowhere", "self"),
    owner: fc.constantFrom(...(foreign ? [NOBODY, NOBODY, NOBODY, NOBODY, 0, `${NOBODY}:0`] : [""])),
  });
  return fc.array(node, { minLength: 8, maxLength: 25 }).map((nodes) => {
    const word = (format) => `"$(printf '${format}')"`;
    const directories = ["tree"];
    const taken = new Set();
    const make = ["umask 022", "mkdir tree outside", ": >outside/file", "ln -s tree link"];
    if (foreign) make.push(`chown -R ${NOBODY}:${NOBODY} tree outside`);
    const finish = [];
    for (const { parent, name, kind, mode, target, owner } of nodes) {
      const path = `${directories[parent % directories.length]}/${name}`;
      if (taken.has(path)) continue;
      taken.add(path);
      if (kind === "link") {
        const to = target === "self" ? `./${name}` : "../".repeat(path.split("/").length - 1) + target;
        make.push(`ln -s ${word(to)} ${word(path)}`);
        continue;
      }
      make.push(`${{ file: ": >", directory: "mkdir", fifo: "mkfifo" }[kind]} ${word(path)}`);
      if (kind === "directory") directories.push(path);
      if (foreign) make.push(`chown ${owner}${typeof owner === "number" ? `:${owner}` : ""} ${word(path)}`);
      const bits = kind === "directory" ? DIRECTORY_MODES[mode % DIRECTORY_MODES.length] : mode;
      finish.unshift(`chmod =${bits.toString(8)} ${word(path)}`);
    }
    return [...make, ...finish].join("\n");
  });
}

/** Runs a shell script in a new folder at `path`. */
export function build(path, script) {
  const { status, stderr } = execute("sh", ["-ec", `mkdir -m 755 "$0"; cd "$0"\n${script}`, path]);
  assert.equal(status, 0, stderr);
  return path;
}

/** Every entry below `folder` with its mode, as `find` sees them. It reports a locked directory, then unlocks it. */
export function snapshot(folder, format = "%p %M") {
  const unlock = [
    "(",
    "-type",
    "d",
    "(",
    "!",
    "-readable",
    "-o",
    "!",
    "-executable",
    ")",
    "-execdir",
    "chmod",
    "u+rx",
    "{}",
    ";",
    "-o",
    "-true",
    ")",
  ];
  const { stdout, stderr } = execute("find", [".", "-printf", `${format}\\0`, ...unlock], {
    cwd: folder,
    encoding: "latin1",
    env: { PATH: "/usr/bin:/bin" },
  });
  assert.equal(stderr, "");
  return stdout.split("\0").sort();
}
