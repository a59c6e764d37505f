// The built command on the oldest runtimes and git that it accepts, and on the newest that it refuses. `.ci/run` installs them.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { inFolder, project } from "../support/files.ts";
import { inRepository } from "../support/git.ts";
import { compile, withoutCompiler, withoutRoot } from "../support/programs.ts";
import { shell } from "../support/shell.ts";
import { testUnless } from "../support/test.ts";

const CLI = join(project, "dist/cli.js");
const BINARIES = { node: "bin/node", bun: "bin/bun", deno: "deno", git: "bin/git" };
const DENO_ARGS = "run -A --no-config --node-modules-dir=manual";

/** The arguments of `refuse` that take away fchmodat2, which came with Linux 6.6. */
const NO_FCHMODAT2 = "452 38";

const binaryOf = (program) => join(project, ".programs", program, BINARIES[program.split("-")[0]]);
const commandOn = (program) => `${binaryOf(program)} ${program.startsWith("deno") ? DENO_ARGS : ""} ${CLI}`;
const without = (program) => (existsSync(binaryOf(program)) ? withoutCompiler : program);

// Deno 2.5 and 2.6 give descriptors numbers of their own, unlike the versions around them.
for (const program of ["node-20.19", "bun-1.2.0", "deno-2.4.3", "deno-2.5.6", "deno-2.6.8"]) {
  for (const hasFchmodat2 of [true, false]) {
    testUnless(
      without(program) ?? withoutRoot,
      `${program}, ${hasFchmodat2 ? "with" : "without"} fchmodat2, fixes each target`,
      () =>
        inRepository((root) => {
          const start = hasFchmodat2 ? "" : `${compile("refuse", join(root, ".."))} ${NO_FCHMODAT2}`;
          // Each low descriptor is a file that must not change.
          const bystanders = [3, 4, 5, 6, 7, 8, 9].map((descriptor) => `${descriptor}<../open`).join(" ");
          const modebits = `timeout 60 ${start} ${commandOn(program)}`;
          const output = shell(
            root,
            `text ../open; chmod 606 ../open; script t/s/run; text t/data; chmod 666 t/data; chmod 777 t/s
          tar -czf ../a.tgz t; zip -qr ../a.zip t; echo '{"rules":[{"mode":"go-w"},{"shebang":true,"mode":"a+x"}]}' >../rules.json
          fix() { ${modebits} fix --rules ../rules.json "$@" ${bystanders} <../open >../said 2>&1 || cat ../said; }
          git add .; fix --git --root .; git ls-files -s | cut -c1-6; chmod 644 t/s/run
          fix --root t; stat -c %a t/s t/s/run t/data ../open
          chmod 600 ../a.tgz; setfacl -m u:1234:r ../a.tgz; fix --archive ../a.tgz; getfacl -cn ../a.tgz 2>/dev/null | grep 1234
          tar -tvf ../a.tgz t/data | cut -c1-10
          fix --archive ../a.zip; unzip -Z ../a.zip t/s/run | cut -c1-10
          echo '{"rules":[{"group":"daemon"}]}' >../rules.json; chown -R 3000000000:7 t/s; fix --root t; stat -c %u:%g t/data t/s/run ../open`,
          );
          assert.equal(
            output.trim().replaceAll("\n", " "),
            "100644 100755 755 755 644 606 user:1234:r-- -rw-r--r-- -rwxr-xr-x 0:1 3000000000:1 0:0",
          );
        }),
    );
  }
}

// These may never tell of the end of a program whose output is left early. It is a race, which is lost about half of the time.
for (const program of ["deno-2.5.6", "deno-2.6.8"]) {
  testUnless(without(program), `${program} goes on after it has stopped reading from git`, () =>
    inRepository((root) => {
      const script = `text a; git add .; for _ in $(seq 10); do timeout 30 ${commandOn(program)} check 2>&1; done`;
      assert.equal(shell(root, script).match(/no differences/g).length, 10);
    }),
  );
}

for (const [program, least] of Object.entries({ "node-18": "20.19", "bun-1.1.45": "1.2", "deno-2.4.2": "2.4.3" })) {
  testUnless(without(program), `${program} is refused in one line`, () =>
    inFolder((root) => {
      const output = shell(root, `text a; ${commandOn(program)} chmod 600 a 2>&1 || echo $?; stat -c %a a`);
      assert.match(output, new RegExp(`^modebits: \\w+ [\\d.]+ is too old: use ${least} or later\n2\n644\n$`));
    }),
  );
}

for (const [program, expected] of Object.entries({
  "git-2.18.0": /1 fixed.*\n100755\n755\n$/,
  "git-2.17.1": /^modebits: git 2\.17\.1 is too old: use 2\.18 or later\n100644\n644\n$/,
})) {
  testUnless(without(program), `a fix with ${program}`, () =>
    inRepository((root) => {
      const fix = `PATH=${join(binaryOf(program), "..")}:$PATH ${process.execPath} ${CLI} fix --git 2>&1 || true`;
      assert.match(shell(root, `script run; git add .; ${fix}; git ls-files -s | cut -c1-6; stat -c %a run`), expected);
    }),
  );
}
