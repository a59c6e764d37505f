// The manual's page on images, step by step. Buildah stands in for Docker.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { modebits } from "../support/command.ts";
import { testWithImages } from "../support/images.ts";
import { readRecipe } from "../support/recipes.ts";

const DOCKER = `build() { TMPDIR=$PWD buildah --root $PWD/store --runroot $PWD/run --storage-driver vfs "$@"; }
  docker() {
    if [ $1 = save ]; then rm -f $3; build push -q $4 docker-archive:$3; else build bud --isolation chroot --layers --pull-never "\${@:2}"; fi
  }`;

const BASE = `mkdir -p base/root/bin; cp $(which busybox) base/root/bin
  for name in sh mkdir chmod chown; do ln -s busybox base/root/bin/$name; done
  printf 'FROM scratch\\nCOPY root /\\n' >base/Dockerfile; docker build -q -t docker.io/library/busybox base`;

const START = `build run --isolation chroot $(build from --pull-never app) /app/start.sh`;

/** The page leaves out the text at each `…`. */
function toPattern(shown) {
  return new RegExp(`^${shown.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/ ?… ?/g, ".*")}$`, "s");
}

testWithImages("the page leads from an image that fails to one that works", async (at, sh) => {
  const inApp = (script) => sh(`${DOCKER.replaceAll("$PWD", at())}\nmkdir -p app; cd app\n${script}`);
  const run = (line) => modebits(line.split(" "), { cwd: at("app") });
  sh(`${DOCKER}\n${BASE}`);
  inApp("printf '#!/bin/sh\\nmkdir /app/uploads/new && echo started\\n' >start.sh");
  const dockerfile = readRecipe("images", "broken");
  writeFileSync(at("app/Dockerfile"), dockerfile);

  const steps = [
    ...(readRecipe("images", "check") + readRecipe("images", "why")).matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm),
  ];
  const [[, save], ...commands] = steps;
  inApp(save);
  assert.equal(inApp(`${START} >/dev/null 2>&1 || echo fails`), "fails\n");
  let pasted = "";
  for (const [, command, shown] of commands) {
    const { status, stdout, stderr } = await run(command.replace("npx --no -- modebits ", ""));
    assert.deepEqual([status, stderr], [1, ""]);
    assert.match(stdout, toPattern(shown));
    pasted += /^ {2}# .*\n(.*\n){3}/m.exec(stdout)?.[0] ?? "";
  }
  assert.match((await run("check --archive app.tar --user root")).stdout, /root lacks execute/);
  assert.deepEqual(JSON.parse((await run("why --json --archive app.tar /proc/1")).stdout).allowed, null);
  assert.equal((await run("why --archive app.tar /proc/1")).status, 2);

  writeFileSync(at("app/Dockerfile"), dockerfile + pasted);
  inApp(save);
  for (const [, command] of commands) assert.equal((await run(command.replace("npx --no -- modebits ", ""))).status, 0);
  assert.equal(inApp(START), "started\n");
});
