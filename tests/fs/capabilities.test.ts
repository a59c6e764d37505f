// Both ways to find the files that have capabilities.
import assert from "node:assert/strict";
import { join } from "node:path";
import { byGetcap, findCapabilities } from "../../lib/fs/adapters/capabilities.ts";
import { findProgram } from "../support/files.ts";
import { testAsRoot } from "../support/owners.ts";

const WITH = ["d/e/with", "two words", "new\nline", "caf\udce9/with", "-r"];
const WITHOUT = ["d/e/without", "two", "line", "caf\udce9/without", "d/other"];

for (const find of [findCapabilities, byGetcap]) {
  testAsRoot(
    `${find.name} tells which files have capabilities, whatever their names and their order`,
    (cwd, sh) => {
      const toWord = (name) => `$'t/${name.replace("\udce9", "\\351")}'`;
      sh(`text ${[...WITH, ...WITHOUT].map(toWord).join(" ")}; ln -s t link`);
      sh(WITH.map((name) => `setcap cap_net_raw+p ${toWord(name)}`).join("; "));
      for (const names of [
        [...WITH, ...WITHOUT],
        [...WITHOUT, ...WITH],
        [...WITH.slice(3), ...WITHOUT],
      ]) {
        assert.deepEqual(
          names.map(find(join(cwd, "link"))),
          names.map((name) => WITH.includes(name)),
        );
      }
      assert.deepEqual(
        [find(join(cwd, "t/-r"))(""), find(join(cwd, "t/two"))(""), find(join(cwd, "gone"))("a")],
        [true, false, undefined],
      );
    },
    findProgram("getcap", ["/sbin"]) ? undefined : "getcap",
  );
}
