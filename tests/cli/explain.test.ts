// explain on what people paste.
import assert from "node:assert/strict";
import { test } from "node:test";
import { defaultAdapter } from "modebits/fs";
import { modebits } from "../support/command.ts";
import { execute, findProgram, inFolder, makeAll } from "../support/files.ts";
import { NOBODY } from "../support/programs.ts";
import { testUnless } from "../support/test.ts";

const explain = async (input, options) => JSON.parse((await modebits(["explain", "--json", input], options)).stdout)[0];
const withoutAcls = findProgram("setfacl") ? undefined : "setfacl";

test("explain keeps a type, and reads a whole line of ls -l", async () => {
  const cases = {
    "drwxr-xr-x": "directory 0755",
    40755: "directory 0755",
    120000: "symlink 0000",
    160000: "submodule 0000",
    "rwxr-xr-x": "null 0755",
    "-rw-r--r--. 1 root root 1077 Dec 25 08:54 my file": "file 0644",
    "--w------- 1 root root 0 Dec 25 08:54 f": "file 0200",
    "131 lrwxrwxrwx 1 a b 7 Jan  1  2020 bin -> usr/bin": "symlink 0777",
  };
  for (const [input, expected] of Object.entries(cases))
    assert.equal(`${(await explain(input)).type} ${(await explain(input)).octal}`, expected);
  assert.equal((await explain("-rw-rw----+ 1 a b 0 Jan 1 2020 f")).acl, true);
});

test("explain points out a likely mix-up of decimal and octal", async () => {
  assert.match((await modebits(["explain", "493"])).stderr, /493 in decimal is 0755\n$/);
  assert.match((await modebits(["explain", "33188"])).stderr, /33188 in decimal is 0100644\n$/);
  assert.match((await modebits(["explain", "420"])).stdout, /octal +0420.*note +420 in decimal is 0644\n$/s);
  assert.equal((await explain("1363")).hint, "1363 is what 755 in decimal gives: 0o755 was likely meant");
  for (const input of ["644", "755", "0420", "600", "4755", "1777", "444", "400"])
    assert.equal((await explain(input)).hint, undefined, input);
});

testUnless(withoutAcls, "explain says that a file has an ACL, or that none could be read", () =>
  inFolder(async (cwd) => {
    makeAll(cwd, { plain: 0o600, shared: 0o600 });
    execute("setfacl", ["-m", `u:${NOBODY}:rw`, "shared"], { cwd });
    const adapter = { ...defaultAdapter, aclsSync: undefined };
    assert.deepEqual(
      [
        (await explain("plain", { cwd })).acl,
        (await explain("shared", { cwd })).acl,
        (await explain("shared", { cwd, adapter })).acl,
      ],
      [false, true, null],
    );
    assert.match((await modebits(["explain", "shared"], { cwd })).stdout, /has an ACL: the group's row is its mask/);
    for (const command of ["explain", "why"])
      assert.match((await modebits([command, "shared"], { cwd, adapter })).stdout, /ACLs were not read/);
  }),
);
