// Runs the manual's Deno script and Bun build, each by the command that it names.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { environment, root } from "../project.js";

/** @param {string} installed A folder that has modebits in its node_modules. */
export function tryScripts(installed) {
  console.log("\n== the Deno script and the Bun build");
  const cwd = join(installed, "scripts");
  mkdirSync(cwd);
  const sh = (/** @type {string} */ script) =>
    spawnSync("sh", ["-c", `exec 2>&1; umask 022; ${script}`], { cwd, env: environment(), encoding: "utf8" }).stdout;
  const [build, release] = ["bun-build.ts", "deno-release.ts"].map((name) => {
    cpSync(join(root, "docs/examples", name), join(cwd, name));
    const command = /^\/\/ {3}(.*)/m.exec(readFileSync(join(cwd, name), "utf8"))?.[1];
    assert.ok(readFileSync(join(root, "docs/install.md"), "utf8").includes(`\`${command}\``));
    return `${command}; echo $?`;
  });

  sh(
    `mkdir src assets; printf '#!/usr/bin/env bun\nconsole.log("built");' >src/cli.ts; echo logo >assets/logo.png; chmod 666 assets/*`,
  );
  assert.equal(sh(`${build}; dist/cli.js; stat -c %a dist/assets/logo.png`), "0\nbuilt\n644\n");
  assert.equal(sh(`${release}; tar -tf release.tgz dist/cli.js`), "0\ndist/cli.js\n");
  assert.equal(
    sh(`rm release.tgz; chmod 666 dist/assets/*; ${release}; ls *.tgz 2>&-`),
    "dist/assets/logo.png: anyone can write to it\n1\n",
  );
  const key = "printf -- '-----BEGIN %s KEY-----\\n' PRIVATE >assets/key.pem";
  assert.equal(sh(`${key}; ${build}`), "dist/assets/key.pem: anyone can read this private key\n1\n");
}
