// The whole command on archives, beside the usual tools.
import assert from "node:assert/strict";
import { inFolder, project } from "../../tests/support/files.ts";
import { measurePeaks, raceRuntimes, shellIn } from "./commands.js";
import { against, report } from "./report.js";

await inFolder(async (cwd) => {
  const sh = shellIn(cwd);
  const raceWith = (peerScript, args) =>
    raceRuntimes(
      () => sh(peerScript),
      (command) => assert.match(sh(`${command} ${args}`), /\d{3} entries checked/),
      () => sh("rm -rf unpacked fixed.zip"),
    );

  // Real files, from small scripts to large programs: as many of the installed packages as fill 200 MB when gzipped.
  sh(`mkdir large; total=0
      for package in ${project}/node_modules/*; do
        size=$(tar -cf - -C $package . | gzip | wc -c)
        if (( total + size <= 200000000 )); then cp -r $package large; (( total += size )); fi
      done
      tar -czf large.tgz --mode=755 large`);
  console.log(
    `large.tgz: ${sh("stat -c %s large.tgz").trim()} bytes, ${sh("tar -tzf large.tgz | wc -l").trim()} entries`,
  );
  for (const [name, ours, tar] of await raceWith(
    "tar -tzf large.tgz >/dev/null",
    "check --archive large.tgz || test $? = 1",
  )) {
    report(`${name}: check, 200 MB .tgz`, ours / tar, "× tar's time", { atMost: 1.25 }, against(ours, tar));
  }

  // Serverless functions in which every file has to change: one with native programs, and one with only scripts.
  const functions = { programs: "@biomejs,@prisma,prisma", scripts: "drizzle-orm,kysely,mongodb,typescript5,zod" };
  for (const [kind, packages] of Object.entries(functions)) {
    sh(
      `rm -rf app*; mkdir app; cp -r ${project}/node_modules/{${packages}} app; cd app; chmod -R go= .; zip -qr ../app.zip .`,
    );
    console.log(`${kind}: ${sh("zipinfo -t app.zip").trim()}`);
    const peer = "unzip -q app.zip -d unpacked; cd unpacked; chmod -R a+rX .; zip -qr ../fixed.zip .";
    for (const [name, ours, tools] of await raceWith(peer, "fix --unsafe --archive app.zip --output fixed.zip")) {
      report(`${name}: fix, zip of ${kind}`, tools / ours, "× faster", { atLeast: 10 }, against(ours, tools));
    }
  }

  const measure = (what, args) => {
    const work = (command) =>
      assert.match(sh(`${command} ${args} | tail -n 1`), /^\d+ entr\w+ checked, \d+ (differ|fixed)/);
    for (const [name, peak] of measurePeaks(sh, work)) report(`${name}: ${what}`, peak, "MB", { atMost: 150 });
  };
  const fix = (file) => `fix --unsafe --archive ${file} --output fixed`;
  sh("rm -r app* large*; head -c 2G /dev/urandom >data; chmod 600 data; tar -cf one.tar data; zip -q0 one.zip data");
  measure("fix, 2 GB tar", fix("one.tar"));
  measure("fix, 2 GB tar from a pipe", `${fix("-")} < <(cat one.tar)`);
  measure("fix, 2 GB zip", fix("one.zip"));
  sh("rm one.*; : >data; truncate -s 2G data; tar -czf zeros.tgz data; zip -q zeros.zip data");
  measure("fix, .tgz that inflates to 2 GB", fix("zeros.tgz"));
  measure("fix, zip that inflates to 2 GB", fix("zeros.zip"));
  measure("check, .tgz that inflates to 2 GB", "check --unsafe --archive zeros.tgz");
  for (const folders of [20, 200]) {
    sh(`rm -rf many; for i in {1..${folders}}; do mkdir -p many/$i; truncate -s ${4000 / folders}K many/$i/file{1..500}.js; done
        chmod -R go= many; tar -czf many.tgz many`);
    measure(`fix, the same in ${folders * 500} files`, fix("many.tgz"));
  }
});
