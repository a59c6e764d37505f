// The whole command on archives, beside the usual tools.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execute, inFolder, project } from "../../tests/support/files.ts";
import { environment } from "../project.js";
import { COMMANDS } from "./commands.js";
import { race } from "./race.js";
import { against, report } from "./report.js";

const rounds = 5;

await inFolder(async (cwd) => {
  const sh = (script) => {
    const { status, stdout, stderr } = execute("bash", ["-ec", script], { cwd, env: environment() });
    assert.equal(status, 0, stderr);
    return stdout;
  };
  const everywhere = Object.entries(COMMANDS).map(([name, words]) => [name, words.join(" ")]);

  // Real files: this project's installed packages, as far as they fill 200 MB when gzipped.
  sh(`cd ${project}; find node_modules -type f | sort >${cwd}/names
      count=$(tar -cvf - -T ${cwd}/names 2>${cwd}/packed | gzip | head -c 200MB >/dev/null; wc -l <${cwd}/packed)
      head -n $count ${cwd}/names | tar -czf ${cwd}/large.tgz --mode=755 -T -`);
  console.log(
    `large.tgz: ${sh("stat -c %s large.tgz").trim()} bytes, ${sh("tar -tzf large.tgz | wc -l").trim()} files`,
  );
  for (const [name, command] of everywhere) {
    const contenders = {
      tar: () => sh("tar -tzf large.tgz >/dev/null"),
      ours: () => sh(`${command} check --archive large.tgz`),
    };
    const { tar, ours } = await race(contenders, [0], { rounds });
    report(`${name}: check, 200 MB .tgz`, ours / tar, "× tar's time", { atMost: 1.25 }, against(ours, tar));
  }

  // A serverless function with its packages, in which every file has to change.
  sh(`mkdir app; cp -r ${project}/node_modules/{drizzle-orm,kysely,mongodb,typescript5,zod} app; cd app
      chmod -R go= .; zip -qr ../app.zip .`);
  console.log(`app.zip: ${sh("zipinfo -t app.zip").trim()}`);
  for (const [name, command] of everywhere) {
    const contenders = {
      tools: () => sh("unzip -q app.zip -d unpacked; cd unpacked; chmod -R a+rX .; zip -qr ../fixed.zip ."),
      ours: () => assert.match(sh(`${command} fix --archive app.zip --output fixed.zip`), /\d{4} fixed/),
    };
    const { tools, ours } = await race(contenders, [0], { rounds, after: () => sh("rm -rf unpacked fixed.zip") });
    report(`${name}: fix, zip`, tools / ours, "× faster", { atLeast: 10 }, against(ours, tools));
  }

  const measure = (what, args) => {
    for (const [name, command] of everywhere) {
      assert.match(
        sh(`command time -qf %M -o peak ${command} ${args} | tail -n 1`),
        /^\d+ entr\w+ checked, \d+ (differ|fixed)/,
      );
      const megabytes = (Number(readFileSync(join(cwd, "peak"), "utf8")) * 1024) / 1e6;
      report(`${name}: ${what}`, megabytes, "MB", { atMost: 150 });
    }
  };
  const fix = (file) => `fix --archive ${file} --output fixed`;
  sh("rm -r app* large.tgz; head -c 2G /dev/urandom >data; chmod 600 data; tar -cf one.tar data; zip -q0 one.zip data");
  measure("fix, 2 GB tar", fix("one.tar"));
  measure("fix, 2 GB tar from a pipe", `${fix("-")} < <(cat one.tar)`);
  measure("fix, 2 GB zip", fix("one.zip"));
  sh("rm one.*; : >data; truncate -s 2G data; tar -czf zeros.tgz data; zip -q zeros.zip data");
  measure("fix, .tgz that inflates to 2 GB", fix("zeros.tgz"));
  measure("fix, zip that inflates to 2 GB", fix("zeros.zip"));
  sh(`mkdir many; for i in {1..200}; do mkdir many/folder$i; truncate -s 20K many/folder$i/file{1..500}.js; done
      chmod -R go= many; tar -czf many.tgz many; zip -qr many.zip many`);
  measure("fix, 2 GB in 100,000 files, .tgz", fix("many.tgz"));
  measure("fix, 2 GB in 100,000 files, zip", fix("many.zip"));
});
