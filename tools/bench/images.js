// The whole command on a real Debian root file system: as an image beside umoci, and as a compressed tar beside tar.
import assert from "node:assert/strict";
import { inFolder, project } from "../../tests/support/files.ts";
import { measurePeaks, raceRuntimes, shellIn } from "./commands.js";
import { against, report } from "./report.js";

await inFolder(async (cwd) => {
  const sh = shellIn(cwd);
  const check = (file) => (command) => assert.match(sh(`${command} check --archive ${file}`), /\d{4} entries checked/);
  const raceWith = (peerScript, file) =>
    raceRuntimes(
      () => sh(peerScript),
      check(file),
      () => sh("rm -rf bundle"),
    );
  const reportMemory = (what, file) => {
    for (const [name, peak] of measurePeaks(sh, check(file))) report(`${name}: ${what}`, peak, "MB", { atMost: 250 });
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
  for (const [name, ours, umoci] of await raceWith("umoci unpack --image layout:app bundle", "image.tar")) {
    report(`${name}: check of the image`, umoci / ours, "× faster", { atLeast: 3 }, against(ours, umoci));
  }
  reportMemory("check of the image", "image.tar");
  sh("truncate -s 2G data; umoci insert --image layout:app data /data; tar -cf image.tar -C layout .");
  reportMemory("the same with a file of 2 GB", "image.tar");

  for (const program of ["xz", "bzip2", "zstd"]) {
    sh(`${program} <root.tar >packed`);
    for (const [name, ours, tar] of await raceWith("tar -tf packed >/dev/null", "packed")) {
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
