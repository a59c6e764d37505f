import assert from "node:assert/strict";
import { execute } from "./files.ts";

/** Runs a bash script that must succeed, and gives its output as Latin-1. `script NAME…` and `text NAME…` make files. */
export function shell(cwd, script) {
  const start = `umask 022
    make_files() { for name in "\${@:2}"; do mkdir -p -- "$(dirname -- "$name")"; printf '%s %s\\n' "$1" "$name" >"$name"; done; }
    script() { make_files '#!/bin/sh' "$@"; }
    text() { make_files text "$@"; }`;
  const { status, stdout, stderr } = execute("bash", ["-ec", `${start}\n${script}`], { cwd, encoding: "latin1" });
  assert.equal(status, 0, `${script}\n${stdout}${stderr}`);
  return stdout;
}
