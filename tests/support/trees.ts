import assert from "node:assert/strict";
import * as fc from "fast-check";
import { execute } from "./files.ts";
import { NOBODY } from "./programs.ts";

/** Names as bash reads them in `$'…'`, so that it can make those that a runtime cannot. */
const NAMES = ["a", "b", "c", "d", "e", "sp ace", "new\\nline", "it\\047s", "é", "\\055w", "\\033[2J"];
const NOT_UTF8 = ["bad\\377", "\\303("];
const DIRECTORY_MODES = [0o755, 0o755, 0o700, 0o775, 0o777, 0o2775, 0o1777, 0o6755, 0, 0o300, 0o600];

/**
 * Bash scripts that each make `tree`, `outside` and `link` in the current folder: files, FIFOs, locked and setgid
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
    const word = (name) => `$'${name}'`;
    const directories = ["tree"];
    const taken = new Set();
    // Starting a program takes most of the time, so each is started once where it can be.
    const paths = { directory: ["tree", "outside"], file: ["outside/file"], fifo: [] };
    const owned = new Map();
    const [links, modes] = [["ln -s tree link"], []];
    for (const { parent, name, kind, mode, target, owner } of nodes) {
      const path = `${directories[parent % directories.length]}/${name}`;
      if (taken.has(path)) continue;
      taken.add(path);
      if (kind === "link") {
        const to = target === "self" ? `./${name}` : "../".repeat(path.split("/").length - 1) + target;
        links.push(`ln -s ${word(to)} ${word(path)}`);
        continue;
      }
      paths[kind].push(word(path));
      if (kind === "directory") directories.push(path);
      owned.set(owner, [...(owned.get(owner) ?? []), word(path)]);
      const bits = kind === "directory" ? DIRECTORY_MODES[mode % DIRECTORY_MODES.length] : mode;
      modes.unshift(`chmod =${bits.toString(8)} ${word(path)}`);
    }
    const owners = [[NOBODY, ["tree", "outside", "outside/file"]], ...owned].map(
      ([owner, list]) => `chown ${owner}${typeof owner === "number" ? `:${owner}` : ""} ${list.join(" ")}`,
    );
    return [
      `umask 022; mkdir ${paths.directory.join(" ")}; : >${paths.file.join(" >")}`,
      ...(paths.fifo.length > 0 ? [`mkfifo ${paths.fifo.join(" ")}`] : []),
      ...links,
      ...(foreign ? owners : []),
      ...modes,
    ].join("\n");
  });
}

/** Runs a bash script in a new folder at `path`. */
export function build(path, script) {
  const { status, stderr } = execute("bash", ["-ec", `mkdir -m 755 "$0"; cd "$0"\n${script}`, path]);
  assert.equal(status, 0, stderr);
  return path;
}

/** Two trees that are alike: one at `${path}-theirs` for another program to change, and one at `${path}-ours`. */
export function buildTwins(path, script) {
  return [build(`${path}-theirs`, `${script}\ncp -a . "\${0%theirs}ours"`), `${path}-ours`];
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
