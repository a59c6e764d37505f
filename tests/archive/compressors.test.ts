// Tars in xz, zstd and bzip2, against the real programs.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { checkArchive, fixArchive } from "modebits/rules";
import { assertOnlyModesDiffer, linesOf, RULES, testWithArchivers, withoutCompressors } from "../support/archives.ts";
import { execute } from "../support/files.ts";

const PROGRAMS = ["xz", "zstd", "bzip2"];

/** `body` is run for each program, on a tar that it has compressed to the file `packed`. */
function testEachProgram(name, body) {
  const test = async (at, sh) => {
    sh("script run; text secret; chmod 600 secret; tar -b1 -cf a.tar run secret");
    for (const program of PROGRAMS) {
      sh(`${program} -q <a.tar >packed`);
      await body(program, at, sh);
    }
  };
  testWithArchivers(name, test, withoutCompressors);
}

async function withVariables(variables, body) {
  const saved = Object.keys(variables).map((name) => [name, process.env[name]]);
  Object.assign(process.env, variables);
  try {
    return await body();
  } finally {
    for (const [name, value] of saved) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

const FOUND = ["run 644 755", "secret 600 644"];

testEachProgram("it is known by its content, and a fix changes only the modes inside", async (program, at, sh) => {
  assert.deepEqual(linesOf(await checkArchive(at("packed"), RULES)), FOUND);
  assert.deepEqual(linesOf(await checkArchive(new Blob([readFileSync(at("packed"))]).stream(), RULES)), FOUND);
  assert.deepEqual(linesOf(await fixArchive(at("packed"), RULES)), FOUND);
  sh(`${program} -d <packed >fixed.tar`);
  assertOnlyModesDiffer(readFileSync(at("a.tar")), readFileSync(at("fixed.tar")));
  assert.match(sh("tar -tvf packed"), /^-rwxr-xr-x .*run\n-rw-r--r-- .*secret\n$/);
});

testEachProgram("a fix writes no file whose name says another compression", async (program, at) => {
  for (const [other, output] of Object.entries({ xz: "x.txz", zstd: "x.tar.zst", bzip2: "x.tar.bz2", gzip: "x.tgz" })) {
    const fix = fixArchive(at("packed"), RULES, { output: at(output) });
    if (other === program) await fix;
    else await assert.rejects(fix, { code: "INVALID_OPTION", message: new RegExp(`is a tar in ${program}`) });
  }
});

testEachProgram("a tar in several streams is read whole, as parallel compressors write it", async (program, at, sh) => {
  sh(`{ head -c 700 a.tar | ${program} -q; tail -c +701 a.tar | ${program} -q; } >packed`);
  if (program === "zstd") sh("pzstd -qf a.tar -o packed");
  assert.deepEqual(linesOf(await checkArchive(at("packed"), RULES)), FOUND);
});

testEachProgram("a stream that is cut or damaged is an error, even after the tar's end", async (program, at) => {
  const whole = readFileSync(at("packed"));
  const flipped = (place) => Buffer.from(whole).fill(whole[place] ^ 0x80, place, place + 1);
  for (let place = whole.length - 2; place > 16; place -= place > whole.length - 12 ? 1 : 17) {
    for (const [bytes, message] of [
      [whole.subarray(0, place + 1), /it is cut short/],
      [flipped(place), /it is (damaged|cut short)|not a tar/],
    ]) {
      writeFileSync(at("bad"), bytes);
      await assert.rejects(fixArchive(at("bad"), RULES), { code: "INVALID_ARCHIVE", message }, `${program} ${place}`);
      assert.ok(readFileSync(at("bad")).equals(bytes));
    }
  }
});

testEachProgram("a fix never drops the bytes that follow the compressed data", async (_program, at, sh) => {
  sh("echo 'a signature' >>packed");
  const before = readFileSync(at("packed"));
  await assert.rejects(fixArchive(at("packed"), RULES), { message: /damaged|cut short|may be a signature/ });
  assert.ok(readFileSync(at("packed")).equals(before));
});

testEachProgram("a missing program is named, with its package", async (program, at) => {
  await assert.rejects(
    withVariables({ PATH: at() }, () => checkArchive(at("packed"))),
    { code: "UNSUPPORTED", message: new RegExp(`needs the program ${program}, .* install the package .*${program}`) },
  );
});

testEachProgram("if the program fails to compress, the archive stays as it was", async (program, at, sh) => {
  sh(`mkdir -p fake; printf '#!/bin/sh\\n[ $1 = -dc ] && exec %s -dc\\necho "no memory" >&2; exit 1' $(which ${program}) >fake/${program}
      chmod +x fake/*`);
  const [before, names] = [readFileSync(at("packed")), readdirSync(at())];
  await assert.rejects(
    withVariables({ PATH: at("fake") }, () => fixArchive(at("packed"), RULES)),
    { message: new RegExp(`the program ${program} failed \\(no memory\\)`) },
  );
  assert.deepEqual([readFileSync(at("packed")), readdirSync(at())], [before, names]);
});

testEachProgram("an error of the input comes through, and the program is stopped", async (program, at, sh) => {
  sh(`head -c 2M /dev/urandom >large; tar -c large | ${program} -q1 >packed`);
  async function* failing() {
    yield readFileSync(at("packed")).subarray(0, 1 << 20);
    throw new Error("the network is down");
  }
  await assert.rejects(checkArchive(failing()), /the network is down/);
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  sh(`tar -c run large large | ${program} -q1 >packed`);
  await assert.rejects(checkArchive(at("packed"), RULES, { signal: controller.signal, onProgress }), {
    name: "AbortError",
  });
  assert.equal(execute("pgrep", ["-P", `${process.pid}`, "-x", program]).status, 1);
});

// A program that is left to end by itself would keep this test waiting past its time limit.
testEachProgram("a program that is still at work is killed when its output is refused", async (program, at, sh) => {
  sh(`mkdir -p fake; printf '#!/bin/sh\\nyes | head -c 2M\\nexec sleep 600' >fake/${program}; chmod +x fake/*`);
  await assert.rejects(
    withVariables({ PATH: `${at("fake")}:${process.env.PATH}` }, () => checkArchive(at("packed"))),
    { code: "INVALID_ARCHIVE" },
  );
});
