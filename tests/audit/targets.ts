// The same small project on every target, with the same ways to check it, fix it and read its modes back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkArchive, checkGit, checkTree, fixArchive, fixGit, fixTree, restoreModes } from "modebits/rules";
import { withoutArchivers } from "../support/archives.ts";
import { modebits } from "../support/command.ts";
import { testWithGit } from "../support/git.ts";

const FILES = "bin/run notes plain vendor/tool skipped/run";
const PROJECT = `script bin/run vendor/tool skipped/run; text notes plain; chmod +x notes; ln -s plain link`;
const ON_DISK = `find ${FILES} -perm -u+x`;

/** It asks for what the suite's rules do. */
const MANIFEST = `./bin/run mode=755
./notes mode=644
./plain mode=644
./vendor/tool mode=644
./link type=link
./skipped type=dir mode=755 ignore
./skipped/run mode=755
`;

const archive = (name, pack, list) => ({
  pack: `${pack} ../${name} ${FILES} link`,
  executables: `${list} ../${name} | awk '/^-..x/ { print $NF }'`,
  args: ["--archive", `../${name}`],
  check: (root, ...rest) => checkArchive(join(root, "..", name), ...rest),
  fix: (root, ...rest) => fixArchive(join(root, "..", name), ...rest),
  checked: 4,
});

/** `executables` is a script that lists them with the target's own tool. `checked` differs, since some have folders. */
export const BY_RULES = {
  disk: {
    pack: "rm -rf .git",
    executables: ON_DISK,
    args: ["--root", "."],
    check: checkTree,
    fix: fixTree,
    checked: 7,
  },
  git: {
    pack: "git add .",
    executables: "git ls-files -s | awk '/^100755/ { print $4 }'",
    args: ["--git", "--root", "."],
    check: checkGit,
    fix: fixGit,
    checked: 4,
  },
  tar: archive("a.tar", "tar -cf", "tar -tvf"),
  "gzipped tar": archive("a.tgz", "tar -czf", "tar -tvf"),
  zip: archive("a.zip", "zip -qy", "zipinfo"),
};

const restore = (root, options) => restoreModes(root, readFileSync(join(root, "../modes")), options);

export const ALL = {
  ...BY_RULES,
  manifest: {
    pack: `rm -rf .git; printf '${MANIFEST}' >../modes`,
    executables: ON_DISK,
    check: (root, _config, options) => restore(root, { ...options, check: true }),
    fix: (root, _config, options) => restore(root, options),
    checked: 5,
  },
};

export const CONFIG = {
  exclude: "skipped",
  rules: [
    { content: "script", except: "vendor/", mode: "a+x" },
    { content: "other", mode: "a-x" },
    { match: "*.key", optional: true, mode: "a-x" },
  ],
};

function wordsFor({ args }, action) {
  if (!args) return ["restore", "../modes", ...(action === "check" ? ["--check"] : [])];
  return [action, "--rules", "../rules.json", ...args];
}

/** One test for each target. `run("fix --json")` runs the command, by the rules in ../rules.json. */
export function testEach(targets, title, body) {
  for (const [name, target] of Object.entries(targets)) {
    const test = (root, sh) => {
      sh(`${PROJECT}; ${target.pack}; echo '${JSON.stringify(CONFIG)}' >../rules.json`);
      return body({
        name,
        sh,
        checked: target.checked,
        check: (config, options = {}) => target.check(root, config, options),
        fix: (config, options = {}) => target.fix(root, config, options),
        executables: () => sh(target.executables).split("\n").filter(Boolean).sort(),
        run(line, streams = {}) {
          const [action, ...rest] = line.split(" ");
          return modebits([...wordsFor(target, action), ...rest], { cwd: root, ...streams });
        },
      });
    };
    testWithGit(`${name}: ${title}`, test, withoutArchivers);
  }
}
