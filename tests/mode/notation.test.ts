import assert from "node:assert/strict";
import { test } from "node:test";
import { Mode, Rights, Special } from "modebits";
import { refuses } from "../support/test.ts";

test("each of the 4,096 modes reads back from each notation", () => {
  for (let mode = 0; mode < 4096; mode++) {
    for (const style of ["listing", "octal", "symbolic", "names"]) {
      const text = Mode.format(mode, style);
      assert.deepEqual([Mode.parse(text), Mode.tryParse(text, style)], [mode, mode], text);
    }
    assert.equal(Mode.parse(Mode.formatStat(0o040000 | mode)), mode);
  }
});

test("modes print in four notations", () => {
  const all = (mode) => ["listing", "octal", "symbolic"].map((style) => Mode.format(mode, style));
  assert.equal(Mode.format(Mode.parse("4755")), "rwsr-xr-x");
  assert.deepEqual(all(0o4755), ["rwsr-xr-x", "4755", "u=rwxs,g=rx,o=rx"]);
  assert.deepEqual(all(0o7000), ["--S--S--T", "7000", "u=s,g=s,o=t"]);
  assert.deepEqual(all(0o3011), ["-----s--t", "3011", "u=,g=xs,o=xt"]);
  assert.deepEqual(all(0), ["---------", "0000", "u=,g=,o="]);
  assert.equal(Mode.format(0o7421, "names"), "setuid | setgid | sticky | userRead | groupWrite | otherExecute");
  refuses(() => Mode.format(0, "long"), "INVALID_OPTION", /Unknown style "long"/);
});

test("parse reads what people write", () => {
  const cases = [
    [0o600, "0600"],
    [0o2700, "drwx--S---", "drwx--l---", "rwx--L---"],
    [0o755, "drwxr-xr-x.", "drwxr-xr-x+", "rwxr-xr-x@", "?rwxr-xr-x?", "40755", "u=rwx,go=u-w", "a=rx,u+w", "=755"],
    [
      0o644,
      "644",
      "0644",
      "00644",
      "0o644",
      "0O644",
      "100644",
      "0100644",
      " 644\n",
      "\trw-r--r-- ",
      " u=rw,go=r\r\n",
      "0x1a4",
    ],
    [0o644, "userRead, userWrite, GROUPREAD otherread", "u=rwX,go=rX"],
    [0o666, "=rw"],
    [0o7777, "7777", "all"],
    [0, "0", "none", "=", "160000", "120000"],
    [0o444, ...[..."-bcCdDlMnpPs?"].map((type) => `${type}r--r--r--`)],
  ];
  for (const [mode, ...texts] of cases) for (const text of texts) assert.equal(Mode.parse(text), mode, text);
  assert.equal(Mode.parse("sticky | 0x8000", "names", { unknown: "keep" }), 0o101000);
});

test("parse refuses all else, in the terms of the nearest notation", () => {
  const cases = [
    ["", 0, /unexpected end at position 0; expected a mode such as 644/],
    [" , ", 1, /a mode such as/],
    ["u+x", 1, /^Cannot parse mode "u\+x": .* use Mode.apply$/],
    [" go-w,u=r", 3, /Mode.apply/],
    ["-w", 0, /Mode.apply/],
    ["-rwx", 0, /Mode.apply/],
    ["a-rwx,u=rw", 1, /Mode.apply/],
    [" u=z", 3, /unexpected "z" at position 3/],
    [" 648", 3, /^Cannot parse mode " 648": unexpected "8" at position 3; expected an octal digit/],
    ["9", 0, /an octal digit/],
    ["0o", 2, /unexpected end/],
    ["77777", 0, /at most 7777, or a whole st_mode/],
    ["1100644", 0, /at most 7777/],
    ["rw-r--r-", 8, /unexpected end at position 8; expected one of -xTt$/],
    ["rw-r--r-+", 8, /unexpected "\+"/],
    ["rw-", 3, /expected one of -r$/],
    ["drw-", 0, /expected one of -r$/],
    ["-rw-r--r-z", 9, /unexpected "z"/],
    ["-rw-r--r-é", 9, /unexpected "é"/],
    ["rwxr-xr-s", 8, /one of -xTt/],
    ["rwlr-xr-x", 2, /one of -xSs$/],
    ["rw-r--r--x", 9, /expected the end$/],
    ["-rw-r--r--++", 10, /the end/],
    ["xrw-r--r--", 0, /unexpected "x"/],
  ];
  for (const [input, position, message] of cases) {
    refuses(() => Mode.parse(input), "INVALID_TEXT", message, { input, position });
    assert.equal(Mode.tryParse(input), undefined);
  }
  refuses(() => Mode.parse("usrRead"), "UNKNOWN_FLAG", 'Unknown Mode flag "usrRead": did you mean "userRead"?');
  for (const text of ["sticky 1", "sticky-w", "sticky=", "sticky rw-r--r--"])
    refuses(() => Mode.parse(text), "UNKNOWN_FLAG");
  refuses(() => Mode.parse(644), "INVALID_INPUT");
  refuses(() => Mode.parse("rw-r--r--", "octal"), "INVALID_TEXT");
  refuses(() => Mode.parse("644", "listing"), "INVALID_TEXT");
  refuses(() => Mode.parse("644", "decimal"), "INVALID_OPTION");
});

test("fromBits takes numbers and sends text to parse", () => {
  assert.deepEqual(
    [Mode.fromBits(0o644), Mode.fromBits(0o644n), Mode.fromBits(0o100644, { unknown: "drop" })],
    [420, 420, 420],
  );
  refuses(() => Mode.fromBits("644"), "INVALID_BITS", /use Mode.parse/);
  refuses(() => Mode.fromBits(0o100644), "UNKNOWN_BITS");
});

test("an st_mode gives its mode, type and listing", () => {
  assert.equal(Mode.formatStat(0o040400), "dr--------");
  assert.deepEqual([Mode.fromStat(2179792896 >>> 16), Mode.fileType(2179792896 >>> 16)], [0o755, "file"]);
  const types = [
    [1, "fifo", "p"],
    [2, "character-device", "c"],
    [4, "directory", "d"],
    [6, "block-device", "b"],
    [8, "file", "-"],
    [10, "symlink", "l"],
    [12, "socket", "s"],
    [0, "unknown", "?"],
  ];
  for (const [bits, type, letter] of types) {
    const mode = (bits << 12) | 0o4750;
    for (const stat of [mode, BigInt(mode), { mode }, { mode: BigInt(mode) }]) {
      assert.deepEqual(
        [Mode.fromStat(stat), Mode.fileType(stat), Mode.formatStat(stat)],
        [0o4750, type, `${letter}rwsr-x---`],
      );
    }
  }
  for (const bad of [{ mode: null }, {}, null, undefined, "644", -1, 1.5, Number.NaN, 2179792896, Symbol()]) {
    refuses(() => Mode.fromStat(bad), "INVALID_BITS", /^Expected a 16-bit st_mode/);
  }
});

test("a mode splits into parts, and takes new ones", () => {
  assert.deepEqual(
    [Mode.special, Mode.user, Mode.group, Mode.other].map((part) => part(0o5763)),
    [5, 7, 6, 3],
  );
  assert.deepEqual([Rights.flags, Rights.format(7)], [{ read: 4, write: 2, execute: 1, all: 7, none: 0 }, "rwx"]);
  assert.deepEqual([Special.flags, Special.format(7)], [{ setuid: 4, setgid: 2, sticky: 1, all: 7, none: 0 }, "sst"]);
  refuses(() => Rights.of("x"), "UNKNOWN_FLAG", /^Unknown Rights flag/);
  assert.equal(Mode.replace(0o5763, { other: Rights.none, special: Special.of("setgid"), user: undefined }), 0o2760);
  assert.equal(Mode.replace(0o5763, { user: Rights.of("read"), group: Rights.of("execute") }), 0o5413);
  for (const other of [8, -1, "4", null, 4n])
    refuses(() => Mode.replace(0, { other }), "INVALID_INPUT", /value for other/);
  refuses(() => Mode.replace(0, { others: 0 }), "INVALID_OPTION");
  assert.ok(Object.isFrozen(Mode));
});

test("parse reads modes as people type them", () => {
  const cases = [
    [
      0o755,
      "rwx r-x r-x",
      "drwx  r-x\tr-x",
      "d rwx r-x r-x",
      "-rwx r-x r-x+",
      "RWXR-XR-X",
      "DRWXR-XR-X",
      "RWX R-X R-X",
    ],
    [
      0o755,
      "u=rwx, g=rx, o=rx",
      "u=rwx ,go=rx",
      "'755'",
      '"755"',
      "`755`",
      "“755”",
      "‘755’",
      ' " 0o755 " ',
      "'rwxr-xr-x'",
    ],
    [0o644, "RW-R--R--", "U=RW,GO=R", "u=rw-,g=r--,o=r--", "'userRead userWrite groupRead otherRead'"],
    [0o4644, "rwS r-- r--"],
    [0o400, "User read", "u=rX"],
  ];
  for (const [mode, ...texts] of cases) for (const text of texts) assert.equal(Mode.parse(text), mode, text);
  for (const text of [
    "RWSR-XR-X",
    "RWXR-XR-T",
    "U=RWX",
    "'755\"",
    "7 5 5",
    "rw xr-x r-x",
    "x'755'",
    "'755'x",
    "rwx r-x r-x r-x",
  ]) {
    assert.equal(Mode.tryParse(text), undefined, text);
  }
  refuses(() => Mode.parse("' 648'"), "INVALID_TEXT", /unexpected "8"/, { position: 4 });
  refuses(() => Mode.parse("'sticky x'"), "UNKNOWN_FLAG", /"x"/, { position: 8 });
  refuses(() => Mode.parse("u=rw, g=z"), "INVALID_TEXT", /unexpected "z"/, { position: 8 });
  refuses(() => Mode.parse("u=rw,Dg=r"), "INVALID_TEXT", /expected no D or F in an absolute mode$/, { position: 5 });
});

test("text with two readings that differ is refused, with the likely one", () => {
  const dashes = /: to chmod, - removes what follows it; did you mean u=rwx,g=rx,o=rx\?$/;
  refuses(() => Mode.parse(" u=rwx,g=r-x,o=r-x"), "INVALID_TEXT", dashes, { position: 10 });
  for (const text of ["u=-w-", "o=--x , u=r", "g=r-xs", "a=r-t"])
    refuses(() => Mode.parse(text), "INVALID_TEXT", /did you mean/);
  assert.deepEqual([Mode.apply(0, "u=rwx,g=r-x,o=r-x"), Mode.parse("a=rwx,o=u-x")], [0o744, 0o776]);
  for (const digits of "600 640 644 660 664 666 700 711 744 750 755 770 775 777".split(" ")) {
    for (const text of [`0x${digits}`, `0X00${digits}`]) {
      refuses(() => Mode.parse(text), "INVALID_TEXT", new RegExp(`0x is hexadecimal; did you mean 0o${digits}\\?$`), {
        position: 0,
      });
    }
  }
  assert.deepEqual([Mode.parse("0x100"), Mode.parse("0x755 sticky")], [0o400, 0x755]);
});

test("what is no mode is refused by every member, with the way to make one", () => {
  const calls = [
    ...["format", "user", "group", "other", "special", "complement"].map((name) => Mode[name]),
    (mode) => Mode.has(mode, "sticky"),
    (mode) => Mode.replace(mode, {}),
    (mode) => Mode.apply(mode, "u+x"),
    Mode.compile("u+x"),
  ];
  for (const call of calls) {
    refuses(() => call({ mode: 0o100644 }), "INVALID_INPUT", /Mode\.fromStat$/);
    refuses(() => call("644"), "INVALID_INPUT", /^Expected a Mode value, not "644": .* Mode\.parse$/);
    for (const bad of [-1, 0.5, {}, true]) refuses(() => call(bad), "INVALID_INPUT", /an unsigned number$/);
    assert.equal(call(null), call(0));
  }
});

test("an unknown name is called one, under its definition's name", () => {
  refuses(() => Mode.parse("x0x755"), "UNKNOWN_FLAG", /Unknown Mode flag "x0x755"/);
  refuses(() => Special.parse("stuck"), "UNKNOWN_FLAG", /Unknown Special flag "stuck"/);
});
