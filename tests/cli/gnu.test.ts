// The same arguments go to GNU chmod and to ours, on twin trees.
import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import { arbitraryExpression } from "modebits/testing";
import { modebits } from "../support/command.ts";
import { execute, inFolder, makeFile, project, withUmask } from "../support/files.ts";
import { asNobody, programAsNobody, runCommand, withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { testUnless } from "../support/test.ts";
import { arbitraryTree, buildTwins, snapshot } from "../support/trees.ts";

const gnu = [join(project, ".programs/coreutils/bin/chmod"), "/usr/bin/chmod"].find((path) =>
  execute(path, ["--help"]).stdout.includes("--no-dereference"),
);
const missing = gnu ? undefined : "GNU coreutils 9.5 or later";

/** Leaves out what differs by design: GNU's second line of advice and curly quotes, and our reason for a bad mode. */
function comparable({ status, stdout, stderr }) {
  const errors = stderr
    .replace(/^(\/.*\/)?chmod: /gm, "chmod: ")
    .replace(/^Try .*\n/m, "")
    .replace(/[‘’]/g, "'")
    .replace(/ \(unexpected .*\)$/m, "");
  // Twin directories need not list in the same order.
  return { status, stdout: stdout.split("\n").sort(), stderr: errors.split("\n").sort() };
}

async function compare(
  folder,
  script,
  args,
  { theirs = [gnu], ours = (cwd) => modebits(["chmod", ...args], { cwd }) } = {},
) {
  const [left, right] = buildTwins(folder, script);
  const label = `${script}\nchmod ${args.join(" ")}`;
  assert.deepEqual(comparable(await ours(right)), comparable(runCommand(theirs, args, { cwd: left })), label);
  assert.deepEqual(snapshot(right), snapshot(left), label);
}

const arbitraryArguments = fc
  .tuple(
    fc.constantFrom([], ["-R"], ["-R"], ["-RH"], ["-RL"], ["-L", "--recursive"], ["-RP"], ["-RLP"]),
    fc.constantFrom([], [], ["-h"], ["--dereference"]),
    fc.constantFrom(["-v"], ["-v"], ["-c"], ["-fv"], []),
    // These give the same result however often, and in whatever order, links bring a walk back to an entry.
    fc.constantFrom("u+rwX", "a=rwx", "2750", "go-w", "-w", "--reference=outside/file"),
    fc.subarray(["tree/a", "link", "tree", "tree//", "missing", "tree/b/"], { minLength: 1, maxLength: 2 }),
  )
  .map((parts) => parts.flat());

testUnless(missing ?? withoutRoot, "as root: the same modes, lines and status for generated trees and options", () =>
  inFolder(async (folder) => {
    const cases = sample(fc.tuple(arbitraryTree({ bytes: true, foreign: false }), arbitraryArguments), 60);
    for (const [index, [script, args]] of cases.entries()) await compare(join(folder, `${index}`), script, args);
  }),
);

testUnless(missing ?? withoutRoot, "as an ordinary user: the same modes, lines and status", () =>
  inFolder(async (folder) => {
    const command = programAsNobody("lib/cli/mod.ts", folder);
    execute("cp", [gnu, join(folder, "chmod")]);
    const change = fc.oneof(arbitraryExpression(), fc.constantFrom("644", "u+rwX,g+s", "755"));
    const cases = sample(
      fc.tuple(arbitraryTree({ bytes: true, foreign: true }), fc.constantFrom("-Rv", "-Rc", "-Rf", "-R"), change),
      20,
    );
    for (const [index, [script, options, mode]] of cases.entries()) {
      const args = [options, "--", mode, "tree"];
      const ours = (cwd) => runCommand(command, ["chmod", ...args], { cwd });
      await compare(join(folder, `${index}`), script, args, { theirs: [...asNobody, join(folder, "chmod")], ours });
    }
  }),
);

testUnless(missing, "arguments are read as GNU reads them", () =>
  inFolder((folder) =>
    withUmask(0o022, async () => {
      const script =
        "umask 0; : >f; : >./-w; : >'a b'; mkdir -m 2750 d; ln -s f l; ln -s nowhere dangling; ln -s loop loop";
      const lines = [
        ...[
          "",
          "u+x",
          "-w",
          "-v -w f",
          "-f -w f d",
          "-w -x,+t f -v",
          "-Rw f",
          "-v -- -w f",
          "-v 600 -- -w",
          "f -v -644",
          "-v - f",
        ],
        ...[
          "-v -rw-r--r-- f",
          "-v =r,u+w f",
          "u+z f",
          "8 f",
          "-z f",
          "-9 f",
          "--nope",
          "--re f",
          "--no f",
          "--ver",
          "--verbose=1 f",
        ],
        ...[
          "--verb --rec 700 d",
          "--changes 666 f d",
          "--quiet 600 nope",
          "--silent 600 nope f",
          "-cv 666 f",
          "-vc 666 f",
        ],
        ...[
          "--ref",
          "--reference=d",
          "--reference d -v f",
          "-v --reference=f d",
          "--reference=nope f",
          "--reference= f",
          "-w --reference=d f",
        ],
        ...[
          "-v 600 l dangling loop",
          "-vh 600 l dangling loop f",
          "--no-dereference -v 600 l",
          "-h --d -v 600 l",
          "-RP --dereference 600 l",
          "-vL 600 l",
        ],
        ...["-Rv --preserve-root 700 d", "-Rv --no-preserve-root 700 d", "-v 600 f/ nope/ d/."],
      ];
      const cases = [
        ...lines.map((line) => line.split(" ").filter(Boolean)),
        ["", "f"],
        ["-v", "600", ""],
        ["-w", "a b"],
      ];
      for (const [index, args] of cases.entries()) await compare(join(folder, `${index}`), script, args);
    }),
  ),
);

testUnless(
  missing ?? withoutRoot,
  "with an octal mode, where files get no stat, failures are still told apart as by GNU",
  () =>
    inFolder(async (folder) => {
      const command = programAsNobody("lib/cli/mod.ts", folder);
      execute("cp", [gnu, join(folder, "chmod")]);
      const script = `mkdir -p tree/unsearchable; : >tree/own; ln -s own tree/link; mkfifo tree/pipe; chown -Rh nobody tree
      : >tree/foreign; : >tree/unsearchable/f; chown root tree/unsearchable; chmod 744 tree/unsearchable`;
      const args = ["-R", "751", "tree"];
      const ours = (cwd) => runCommand(command, ["chmod", ...args], { cwd });
      await compare(join(folder, "case"), script, args, { theirs: [...asNobody, join(folder, "chmod")], ours });
    }),
);

testUnless(missing, "names are quoted, and come in the order, as with GNU", () =>
  inFolder((cwd) =>
    withUmask(0o022, async () => {
      const characters = [
        ...Array.from({ length: 127 }, (_, code) => String.fromCharCode(code + 1)),
        "é",
        "語",
        "😀",
        "\x9b",
      ];
      const names = characters
        .filter((c) => c !== "/")
        .flatMap((c) => [`${c}x`, `x${c}`, `${c}'x`, `'${c}x`, `${c}${c}y`]);
      for (const name of [...names, "{", "}"]) makeFile(join(cwd, name), 0o666);
      const reset = () => execute(gnu, ["666", "--", ...names, "{", "}"], { cwd });
      for (const args of [
        ["-Rv", "u+r", "."],
        ["-w", "--", ...names, "{", "}"],
      ]) {
        const ours = await modebits(["chmod", ...args], { cwd });
        reset();
        const theirs = execute(gnu, args, { cwd });
        assert.deepEqual(ours.stdout.split("\n"), theirs.stdout.split("\n"));
        assert.deepEqual(comparable(ours), comparable(theirs));
      }
    }),
  ),
);
