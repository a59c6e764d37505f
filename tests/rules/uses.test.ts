// What shell text, and each other kind of file, is taken to do with the files that it names.
import assert from "node:assert/strict";
import { test } from "node:test";
import { findCallerKind, isCaller } from "../../lib/rules/evidence/callers.ts";
import { LANGUAGES } from "../../lib/rules/evidence/imports.ts";
import { splitCommands } from "../../lib/rules/evidence/shell.ts";
import { usesInShell } from "../../lib/rules/evidence/uses.ts";

/** Asserts that `read` gives, for each key of `cases`, its value. */
function assertReads(read, cases) {
  const found = Object.keys(cases).map((text) => [text, read(text)]);
  assert.deepEqual(Object.fromEntries(found), cases);
}

/** Commands, with `·` between words and `; ` between commands. */
const split = (text) => Array.from(splitCommands(text), ({ words }) => words.join("·")).join("; ");

const inShell = (text) => Array.from(usesInShell(text, 1), ({ verb, word }) => `${verb} ${word}`).join(", ");

function readerOf(path) {
  const kind = findCallerKind(path) ?? LANGUAGES.find(({ matches }) => matches(path));
  return (text) => Array.from(kind.read(text), ({ verb, word, line }) => `${line} ${verb} ${word}`).join(", ");
}

test("an expansion becomes a variable", () =>
  assertReads(split, {
    "a ${{ matrix.os }}/b": "a·$_/b",
    "${ROOT}/a": "$ROOT/a",
    "${ROOT:-x y}/a": "$ROOT/a",
    "${ROOT:-${HOME} y}/a": "$ROOT/a",
    "$(PYTHON) a": "$PYTHON·a",
    "$(dirname $0)/a": "$_/a",
    "$(dirname $(which x))/a": "$_/a",
  }));

test("a here document, an array and a redirection hold no commands", () =>
  assertReads(split, {
    "a <<E\nb\nE\nc": "a; c",
    "a <<- 'END_1'\nb\n\t\tEND_1\nc": "a; c",
    "a <<END\nENDLESS\nEND_1\nxEND\nb\nEND\nc": "a; c",
    "a; b <<END\nc": "a",
    "list=(a # it ends with )\n b\n); c": "c",
    'list=("a ) b" c); d': "d",
    "a >b c": "a·c",
    "a >>b <c 2>&1 d": "a·2·d",
    "a <<<b c": "a·c",
  }));

test("quotes and backslashes keep a word together", () =>
  assertReads(split, {
    'a "b; c" d': "a·b; c·d",
    "a 'b | c' d": "a·b | c·d",
    "a b\\ c": "a·b\\ c",
    'a "b\\" | c" d': "a·b\\ | c·d",
    'a "b\\\n | c" d': "a·b\\\n | c·d",
    'a; b "c | d': "a",
    "a; b 'c | d": "a",
    "[[ -x  a || -x b ]] && c": "[[·-x·a·||·-x·b·]]; c",
  }));

test("a command goes on after another inside it, and has the line on which it starts", () => {
  assertReads(split, { "a `b` c": "b; a·c", "a <(b) c": "b; a·c" });
  const lines = Array.from(splitCommands("\na \\\n b\n\n\\\nc"), ({ line }) => line);
  assert.deepEqual(lines, [1, 5]);
});

test("a program is run by its path, after whatever only starts it", () => {
  const preludes = [
    "tini --",
    "/usr/bin/dumb-init",
    "sudo --user=a",
    "timeout 30",
    "timeout 5m",
    "NAME=value",
    "@",
    "@-",
  ];
  for (const prelude of preludes) assert.equal(inShell(`${prelude}${prelude[0] === "@" ? "" : " "}./a`), "runs ./a");
  assertReads(inShell, {
    "-$(ROOT)/a": "runs $ROOT/a",
    "$(Q)./a": "runs ./a",
    "docs/a": "runs docs/a",
    "./a@b": "runs ./a@b",
    "-a/b": "",
    "NAME=./a": "",
    "make ./a": "",
  });
});

test("an interpreter is given the first word that is no option", () => {
  for (const interpreter of ["python3.12", "/bin/sh", "deno run", "poetry run python", "$MY_PYTHON", "$(SHELL_PATH)"]) {
    assert.match(inShell(`${interpreter} -u a b`), /interprets a$/, interpreter);
  }
  assertReads(inShell, {
    "ssh ./a": "",
    "shellcheck ./a": "",
    "echo run python ./a": "",
    "sh -c ./a": "runs ./a",
    "sudo -u ./a sh -c ./a": "runs ./a, runs ./a",
    "env ./a -c sh ./a": "runs ./a, interprets ./a",
  });
});

test("a file may be sourced, tested or given a mode", () =>
  assertReads(inShell, {
    "load a b": "sources a",
    "[ -x a -a -f b ]": "tests a",
    "test -x a": "tests a",
    "chmod u+rwx a": "chmods u+rwx, chmods a",
    "chmod 755 a": "chmods 755, chmods a",
    "chmod 644 a 7000s": "",
    "chmod go-x a": "",
  }));

test("a package's commands are its scripts, its tasks and its bins", () =>
  assertReads(readerOf("deno.json"), {
    '{ "tasks": { "a": "./a", "b": { "c": 1 }, "d": 1 } }': "1 runs ./a",
    '{ "bin": { "a": true, "b": "b" } }': "1 bin b",
    '["./a"]': "",
  }));

test("settings have their commands under a few keys", () => {
  const read = readerOf(".travis.yml");
  for (const key of ["run", "before_script", "command", "commands", "cmd", "cmds"]) {
    assert.equal(read(`${key}: ./a`), "1 runs ./a", key);
  }
  assertReads(read, {
    "rerun: ./a\nrunner: ./b": "",
    "ignore:\n  - ./a": "",
    "ignore: ./a": "",
    "run: ./a\n./b\nother: ./c\nrun: ./d": "1 runs ./a, 4 runs ./d",
    "script:\n  -   './a b'\n\n  - \"./c d\"\nother:\n  - ./e": "2 runs ./a, 4 runs ./c",
    "run: './a b' c": "1 runs ./a b",
    "run: ./a - b 'c d'": "1 runs ./a",
    "run: a >b\n  if: b; ./c": "",
    "run: |-\n  name: a; ./b": "2 runs ./b",
    "run: >-\n  sh\n  ./a": "2 interprets ./a",
    "run:   >\n  sh\n  ./a": "2 interprets ./a",
  });
  assert.equal(readerOf("netlify.toml")('ignore = "./a b"'), "1 runs ./a");
});

test("a Makefile and a justfile have their commands in recipes", () => {
  assertReads(readerOf("Makefile"), {
    "./a: ./b\n\t./c": "2 runs ./c",
    "a:\n\tcp \\\n\t./b \\\r\n\t./c\n\t./d": "5 runs ./d",
    "\t$$ROOT/a": "1 runs $ROOT/a",
    "V = $(shell $(ROOT)/a) ./b": "1 runs $ROOT/a",
    "# $(shell ./a)": "",
  });
  assert.equal(readerOf("justfile")("./a ./b:\n  ./c"), "2 runs ./c");
});

test("a Dockerfile has its commands in a few instructions", () =>
  assertReads(readerOf("app.dockerfile"), {
    "  run ./a": "1 runs ./a",
    "# RUN ./a\nLABEL CMD ./b": "",
    "HEALTHCHECK --interval=5m \\\n CMD ./a": "1 runs ./a",
    'CMD  [ "sh","./a" ]': "1 interprets ./a",
    "RUN [ -x ./a ]": "1 tests ./a",
    "RUN <<END\n./a\n\n  ./b\nEND\n./c": "2 runs ./a, 4 runs ./b",
    "  RUN  --network=none  <<-'END'  bash \r\n./a\r\n\tEND\r\n./b": "2 runs ./a",
    "RUN <<END sh\n./a\nEND": "2 runs ./a",
    "RUN cat <<END\n./a\nEND\nRUN <<END cat\n./b\nEND\n# RUN <<END\n./c": "",
    "COPY a   /b \nCMD /b": "2 runs a",
    "COPY 755 a /": "",
  }));

test("a script with no extension is read only if it is for a shell", () => {
  assertReads(readerOf("bin/a"), { "#!/bin/sh\n./a": "2 runs ./a", "#!/bin/perl\n./a": "", "a #!/bin/sh\n./a": "" });
  assert.equal(readerOf(".husky/pre-commit")("./a"), "1 runs ./a");
  const asked = [["bin/a"], ["bin/a", "script"], ["bin/a", "other"], ["a.sh", "other"], ["a.md", "script"]];
  assert.deepEqual(
    asked.map(([path, content]) => isCaller(path, content)),
    [true, true, false, true, false],
  );
});

test("an import may mean any of several files", () => {
  const modules = ".js .mjs .cjs .ts /index.js".split(" ").map((ending) => `1 imports ./a${ending}`);
  for (const text of ['import a from "./a.js"', "require ( './a')", 'import("./a.mts")']) {
    assert.equal(readerOf("a.ts")(text), modules.join(", "), text);
  }
  assertReads(readerOf("a.py"), {
    "from .lib.a import one, two as b": "1 imports lib/a.py, 1 imports lib/a/one.py, 1 imports lib/a/two.py",
    "# import a": "",
  });
  assert.match(readerOf("a.py")("a = 1\n  import lib.one"), /2 imports lib\/one\.py$/);
});
