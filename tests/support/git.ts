// Real repositories, which no setting of the machine or of its user reaches.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { findProgram, inFolder } from "./files.ts";
import { shell } from "./shell.ts";
import { testUnless } from "./test.ts";

export const RULES = {
  rules: [
    { content: ["script", "executable"], mode: "a+x" },
    { content: "other", mode: "a-x" },
  ],
};

const SETTINGS = `[user]
name = Tests
email = tests@example.com
[init]
defaultBranch = main
[core]
fsync = none
[maintenance]
auto = false
[protocol "file"]
allow = always
[uploadpack]
allowFilter = true
`;

/** Runs `body` with these variables set, or unset where they are undefined. */
export async function withEnvironment(variables, body) {
  const set = (values) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = `${value}`;
    }
  };
  const saved = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  set(variables);
  try {
    return await body();
  } finally {
    set(saved);
  }
}

/** Runs `body(root, sh)` on a new, empty repository. The folder above it is the test's own too. */
export function inRepository(body) {
  return inFolder((folder) => {
    writeFileSync(join(folder, ".gitconfig"), SETTINGS);
    // The tests may themselves be run by a hook.
    const inherited = Object.keys(process.env).filter((name) => name.startsWith("GIT_"));
    const variables = {
      ...Object.fromEntries(inherited.map((name) => [name, undefined])),
      // An old git finds its settings only through HOME.
      HOME: folder,
      GIT_CONFIG_GLOBAL: join(folder, ".gitconfig"),
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_CEILING_DIRECTORIES: join(folder, ".."),
      XDG_CONFIG_HOME: folder,
    };
    return withEnvironment(variables, () => {
      const root = join(folder, "repository");
      mkdirSync(root);
      shell(root, "git init -q --template=");
      return body(root, (script) => shell(root, script));
    });
  });
}

export const withoutGit = findProgram("git") ? undefined : "git";

/** Whether the git on the PATH is older than 2.56, which is known to fold a sparse index safely. */
export const damagesSparseIndex = () => /^git version 2\.([1-4]\d|5[0-5])\./.test(shell(".", "git version"));

export function testWithGit(name, body, missing = undefined) {
  testUnless(withoutGit ?? missing, name, () => inRepository(body));
}

/** The paths that are executable in the index, or in a commit. */
export function executables(cwd, commit = undefined) {
  const lines = shell(cwd, commit ? `git ls-tree -r -z ${commit}` : "git ls-files -s -z").split("\0");
  return lines.filter((line) => line.startsWith("100755")).map((line) => line.slice(line.indexOf("\t") + 1));
}

export const pathsOf = ({ differences }) => differences.map(({ path }) => path);
