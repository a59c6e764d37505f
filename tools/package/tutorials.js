// Follows a tutorial in an empty folder, as a reader would.
//
// A block after "Save this as `name`:" is written to that file. Any other `sh` block is run, and must succeed. In a `console`
// block, each command must print what the page shows, where a closing … stands for the rest of the output.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { root } from "../project.js";

const BLOCK = /(?:Save\sthis\sas\s`([^`]+)`:\n\n)?```(\w+)\n(.*?)^```$/gms;

/** The environment of a reader who has told git their name, and has none of this project's tools. */
function readersEnvironment() {
  const PATH = process.env.PATH?.split(":").filter((folder) => !folder.startsWith(root));
  const identity = ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "Reader"],
    [`GIT_${role}_EMAIL`, "reader@example.com"],
  ]);
  return { ...process.env, ...Object.fromEntries(identity), PATH: PATH?.join(":"), NO_COLOR: "1" };
}

/**
 * @param {string} page
 * @param {string} cwd
 * @param {string} tarball What to install in the place of the repository.
 */
export function followTutorial(page, cwd, tarball) {
  console.log(`\n== ${page}`);
  mkdirSync(cwd);
  const shell = (/** @type {string} */ script) =>
    spawnSync("sh", ["-ec", `exec 2>&1\n${script}`], { cwd, env: readersEnvironment(), encoding: "utf8" });

  let compared = 0;
  for (const [, file, language, text] of readFileSync(join(root, page), "utf8").matchAll(BLOCK)) {
    if (file) writeFileSync(join(cwd, file), text);
    else if (language === "sh") {
      const { status, stdout } = shell(text.replace("git+<repository URL>", tarball));
      assert.equal(status, 0, text + stdout);
    } else {
      assert.equal(language, "console", `This block is neither saved nor run:\n${text}`);
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const { stdout } = shell(command);
        const start = shown.replace(/…\n$/, "");
        assert.equal(start === shown ? stdout : stdout.slice(0, start.length), start);
        compared++;
      }
    }
  }
  assert.ok(compared > 0, "the page shows some output");
  console.log(`All ${compared} commands print what the page shows.`);
}
