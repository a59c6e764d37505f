// What the command and the file functions read out of a mode's text, besides the mode.
import assert from "node:assert/strict";
import { test } from "node:test";
import { decimalSlipIn, ignoresModeOfFiles, needsUmask, readChange, typeIn } from "../../lib/mode/index.ts";
import { tidyListing } from "../../lib/mode/notation/listing.ts";
import { styleOf, unwrap } from "../../lib/mode/notation/notation.ts";

test("text may name a type of file", () => {
  const cases = {
    directory: ["drwxr-xr-x", "'d rwx r-x r-x'", "40755"],
    file: ["-rw-r--r--+", "0o100644"],
    symlink: ["120000", "lrwxrwxrwx"],
    submodule: ["160000"],
    unknown: ["Drwxr-xr-S", "?rwxr-xr-x"],
    undefined: ["rwxr-xr-x", "7777", "u=rw", "sticky"],
  };
  for (const [type, texts] of Object.entries(cases))
    for (const text of texts) assert.equal(`${typeIn(text)}`, type, text);
});

test("only quotes around the whole text, and spaces between a listing's parts, are taken away", () => {
  for (const text of ["0'644'", "'644'0"]) assert.equal(unwrap(text), text);
  assert.equal(tidyListing("d  rwx  r-x  r-x"), "drwxr-xr-x");
  for (const text of ["a b rwx r-x r-x", "rwx r-x r-x b"]) assert.equal(tidyListing(text), text);
  assert.deepEqual(["-wxr-xr-x", "-wxr-x x"].map(styleOf), ["listing", "symbolic"]);
});

test("digits that mix up decimal and octal get a hint", () => {
  for (const octal of "400 440 444 500 550 555 644 755".split(" ")) {
    const decimal = Number.parseInt(octal, 8);
    assert.equal(decimalSlipIn(` ${decimal} `), `${decimal} in decimal is 0${octal}`);
  }
  assert.equal(decimalSlipIn("16877"), "16877 in decimal is 040755");
  assert.equal(decimalSlipIn("33188"), "33188 in decimal is 0100644");
  assert.equal(decimalSlipIn("1204"), "1204 is what 644 in decimal gives: 0o644 was likely meant");
  for (const text of ["644", "0420", "420x", "x420", "4516", "98724", "12048", "420.0"])
    assert.equal(decimalSlipIn(text), undefined, text);
});

test("a change may come from a setting, and says whether it needs the umask", () => {
  for (const text of ["0o755", " 755\n", "\t0O755"]) assert.deepEqual(readChange(text), readChange("755"));
  assert.deepEqual(
    ["  0o758", " 0ou+x", "u+x 0o"].map((text) => readChange(text).position),
    [6, 2, 3],
  );
  assert.deepEqual(readChange(" -rw-r--r-- "), { kind: "listing-as-change" });
  for (const text of ["+x", "+X", "=u", "u+r,-w"]) assert.equal(needsUmask(readChange(text)), true, text);
  for (const text of ["u+x", "a=u", "644", "+t", "=", "=600"]) assert.equal(needsUmask(readChange(text)), false, text);
});

test("which changes give every file the same mode", () => {
  for (const text of ["644", "=600", "a=r,u+w", "=rw", "Du+x,F644", "a=,a+X"])
    assert.equal(ignoresModeOfFiles(readChange(text)), true, text);
  for (const text of ["u+x", "ug=rw", "a=rX", "a=u", "D755", "+644", "a-rwx"])
    assert.equal(ignoresModeOfFiles(readChange(text)), false, text);
});
