// The whole command on a real Debian root file system: as an image beside umoci, and as a compressed tar beside tar.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inFolder, project } from "../../tests/support/files.ts";
import { COMMAND_LINES, shellIn } from "./commands.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

await inFolder(async (cwd) => {
  const sh = shellIn(cwd);
  const check = (command, file) => assert.match(sh(`${command} check --archive ${file}`), /\d{4} entries checked/);
  /** For each runtime, the time of a check of `file`, and the peer's time. */
  const raceRuntimes = async (peerScript, file) => {
    const ours = COMMAND_LINES.map(([name, command]) => [name, () => check(command, file)]);
    const contenders = { peer: () => sh(peerScript), ...Object.fromEntries(ours) };
    const { peer, ...times } = await race(contenders, [0], { rounds: 5, after: () => sh("rm -rf bundle") });
    return Object.entries(times).map(([name, time]) => [name, time, peer]);
  };
  const reportMemory = (what, file) => {
    for (const [name, command] of COMMAND_LINES) {
      check(`command time -qf %M -o peak ${command}`, file);
      const megabytes = (Number(readFileSync(join(cwd, "peak"), "utf8")) * 1024) / 1e6;
      report(`${name}: ${what}`, megabytes, "MB", { atMost: 250 });
    }
  };

  // It needs root, debootstrap and a Debian mirror.
  sh(`debootstrap --variant=minbase bookworm root >/dev/null; tar -cf root.tar -C root .
      umoci init --layout layout; umoci new --image layout:app; umoci raw add-layer --image layout:app root.tar
      add() { umoci insert --image layout:app "$@"; }
      for package in typescript5 zod kysely; do add ${project}/node_modules/$package/ /app/$package; done
      add --whiteout /usr/share/doc
      umoci config --image layout:app --config.user nobody --config.workingdir /app --config.cmd bash
      umoci gc --layout layout; tar -cf image.tar -C layout .`);
  console.log(sh("du -m --apparent-size root.tar image.tar; tar -tf root.tar | wc -l"));
  for (const [name, ours, umoci] of await raceRuntimes("umoci unpack --image layout:app bundle", "image.tar")) {
    report(`${name}: check of the image`, umoci / ours, "× faster", { atLeast: 3 }, against(ours, umoci));
  }
  reportMemory("check of the image", "image.tar");
  sh("truncate -s 2G data; umoci insert --image layout:app data /data; tar -cf image.tar -C layout .");
  reportMemory("the same with a file of 2 GB", "image.tar");

  for (const program of ["xz", "bzip2", "zstd"]) {
    sh(`${program} <root.tar >packed`);
    for (const [name, ours, tar] of await raceRuntimes("tar -tf packed >/dev/null", "packed")) {
      report(
        `${name}: check of the tar in ${program}`,
        ours / tar,
        "× tar's time",
        { atMost: 1.25 },
        against(ours, tar),
      );
    }
  }
});
