// Each case is one pass over 1,024 varied inputs, with five definitions in use, and a big one warmed up beside them.
import assert from "node:assert/strict";
import process from "node:process";
import { BitField } from "@sapphire/bitfield";
import { do_not_optimize, measure } from "mitata";
import { defineBigFlags, defineFields, defineFlags, Mode } from "modebits";
import statMode from "stat-mode";
import * as unixPermissions from "unix-permissions";
import { median, report } from "./report.js";

const SIZE = 1024;
const namesOf = (prefix, length) => Array.from({ length }, (_, bit) => `${prefix}${bit}`);
const A = defineFlags(namesOf("a", 4));
const B = defineFlags(namesOf("b", 8));
const C = defineFlags(namesOf("c", 12));
const D = defineFlags(namesOf("d", 20));
const E = defineFlags(namesOf("e", 30));
const definitions = [A, B, C, D, E];
const peers = definitions.map((F) => new BitField(Object.fromEntries(F.names.map((name) => [name, F.flags[name]]))));

let state = 1;
function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state >>> 2;
}
const many = (make) => Array.from({ length: SIZE }, (_, index) => make(index));
const [a, b, c, d, e] = definitions.map((F) => many(() => ((random() >> 15) | ((random() >> 15) << 15)) & F.all));
const kept = [];
const modes = many(() => (random() >> 8) & 0o7777);
const listings = modes.map((mode) => Mode.format(mode));
const stats = modes.map((mode) => ({ mode: 0o100000 | mode }));

const Big = defineBigFlags(70);
for (let i = 0; i < 20_000; i++) {
  const value = Big.union(Big.add(Big.flags.bit69, "bit3"), Big.remove(Big.all, Big.flags.bit5));
  do_not_optimize([Big.has(value, Big.flags.bit3), Big.toNames(value)]);
}

/** The median ratio over short alternating rounds, since a shared machine's speed drifts from second to second. */
async function race(ours, peer, operations = SIZE) {
  assert.equal(ours(), peer(), "both sides do the same work");
  const rounds = [];
  while (rounds.length < 11) {
    const round = [];
    for (const side of [ours, peer]) round.push(await measure(() => do_not_optimize(side()), { min_cpu_time: 50e6 }));
    rounds.push(round.map(({ p50 }) => p50 / operations));
  }
  const [mine, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return {
    ratio: median(rounds.map(([x, y]) => x / y)),
    detail: `${mine.toFixed(2)} ns against ${theirs.toFixed(2)} ns`,
  };
}

// Bun updates heapUsed only when it collects, so there the allocator is asked.
/** @type {{ memoryUsage?(): { current: number } } | undefined} */
const jsc = process.getBuiltinModule("bun:jsc");

/** Bytes of heap for one operation, as the median of several passes. */
function allocation(pass, operations) {
  const used = () => (jsc ? jsc.memoryUsage().current : process.memoryUsage().heapUsed);
  const growths = Array.from({ length: 9 }, () => {
    globalThis.Bun?.gc(true);
    const before = used();
    for (let i = 0; i < 20; i++) do_not_optimize(pass());
    return (used() - before) / (20 * operations);
  });
  return Math.max(0, median(growths));
}

// Written out, since a loop shared between cases would measure the call through it.
const CONSTANT = {
  has: [
    () => {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n += +A.has(a[i], A.flags.a1) + +B.has(b[i], B.flags.b6) + +C.has(c[i], C.flags.c9);
        n += +D.has(d[i], D.flags.d12) + +E.has(e[i], E.flags.e20);
      }
      return n;
    },
    () => {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n += +((a[i] & 2) === 2) + +((b[i] & 64) === 64) + +((c[i] & 512) === 512);
        n += +((d[i] & 4096) === 4096) + +((e[i] & 1048576) === 1048576);
      }
      return n;
    },
  ],
  add: [
    () => {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n ^= A.add(a[i], A.flags.a1) ^ B.add(b[i], B.flags.b6) ^ C.add(c[i], C.flags.c9);
        n ^= D.add(d[i], D.flags.d12) ^ E.add(e[i], E.flags.e20);
      }
      return n;
    },
    bareOr,
  ],
  remove: [
    () => {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n ^= A.remove(a[i], A.flags.a1) ^ B.remove(b[i], B.flags.b6) ^ C.remove(c[i], C.flags.c9);
        n ^= D.remove(d[i], D.flags.d12) ^ E.remove(e[i], E.flags.e20);
      }
      return n;
    },
    () => {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n ^= (a[i] & ~2) ^ (b[i] & ~64) ^ (c[i] & ~512);
        n ^= (d[i] & ~4096) ^ (e[i] & ~1048576);
      }
      return n;
    },
  ],
  union: [
    () => {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n ^= A.union(a[i], A.flags.a1) ^ B.union(b[i], B.flags.b6) ^ C.union(c[i], C.flags.c9);
        n ^= D.union(d[i], D.flags.d12) ^ E.union(e[i], E.flags.e20);
      }
      return n;
    },
    bareOr,
  ],
};

function bareOr() {
  let n = 0;
  for (let i = 0; i < SIZE; i++) {
    n ^= (a[i] | 2) ^ (b[i] | 64) ^ (c[i] | 512);
    n ^= (d[i] | 4096) ^ (e[i] | 1048576);
  }
  return n;
}

for (const [name, [ours, bare]] of Object.entries(CONSTANT)) {
  const { ratio, detail } = await race(ours, bare, 5 * SIZE);
  report(
    `${name} with a constant`,
    ratio,
    "× the bare op",
    { atMost: "Deno" in globalThis ? 2.5 : 1.75 },
    `${detail}; ${allocation(ours, 5 * SIZE).toFixed(2)} bytes`,
  );
}

const Header = defineFields({ response: { bit: 15 }, opcode: { mask: 0x7800 }, rcode: { mask: 0x000f } });
const Pixel = defineFields({ red: { mask: 0xf800 }, green: { mask: 0x07e0 }, blue: { mask: 0x001f } });
const [headers, pixels] = [Header, Pixel].map((F) => many(() => F.fromBits(random() >> 8, { unknown: "drop" })));

function getFields() {
  let n = 0;
  for (let i = 0; i < SIZE; i++) {
    n += Header.get(headers[i], "opcode") + +Header.get(headers[i], "response");
    n += Pixel.get(pixels[i], "green") + Pixel.get(pixels[i], "blue");
  }
  return n;
}

function shiftAndMask() {
  let n = 0;
  for (let i = 0; i < SIZE; i++) {
    n += ((headers[i] >> 11) & 0xf) + +((headers[i] & 0x8000) !== 0);
    n += ((pixels[i] >> 5) & 0x3f) + (pixels[i] & 0x1f);
  }
  return n;
}

const getting = await race(getFields, shiftAndMask, 4 * SIZE);
const gettingDetail = `${getting.detail}; ${allocation(getFields, 4 * SIZE).toFixed(2)} bytes`;
report("get of a constant field", getting.ratio, "× by hand", { atMost: 3 }, gettingDetail);

// Shows that the measure can see an allocation.
const listAll = () => e.reduce((sum, value) => sum + size(E.toNames(value)), 0);
report("control: toNames allocates", allocation(listAll, SIZE), "bytes", { atLeast: 1 });

const [PA, PB, PC, PD, PE] = peers;
const [na, nb, nc, nd, ne] = definitions.map((F) => many(() => F.names[(random() >> 8) % F.names.length]));
const EXPRESSION = "u+x,go-w";

const [LA, LB, LC, LD, LE] = definitions.map((F) => ({ ...F.flags }));

function hasByName() {
  let n = 0;
  for (let i = 0; i < SIZE; i++)
    n += +A.has(a[i], na[i]) + +B.has(b[i], nb[i]) + +C.has(c[i], nc[i]) + +D.has(d[i], nd[i]) + +E.has(e[i], ne[i]);
  return n;
}

const PEERS = [
  {
    work: "has by name",
    peer: "sapphire",
    atLeast: 1,
    calls: 5,
    ours: hasByName,
    theirs() {
      let n = 0;
      for (let i = 0; i < SIZE; i++)
        n +=
          +PA.has(a[i], na[i]) +
          +PB.has(b[i], nb[i]) +
          +PC.has(c[i], nc[i]) +
          +PD.has(d[i], nd[i]) +
          +PE.has(e[i], ne[i]);
      return n;
    },
  },
  {
    work: "has by name",
    peer: "a bare look-up",
    calls: 5,
    ours: hasByName,
    theirs() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) {
        n += +((a[i] & LA[na[i]]) !== 0) + +((b[i] & LB[nb[i]]) !== 0) + +((c[i] & LC[nc[i]]) !== 0);
        n += +((d[i] & LD[nd[i]]) !== 0) + +((e[i] & LE[ne[i]]) !== 0);
      }
      return n;
    },
  },
  {
    work: "toNames",
    peer: "sapphire",
    atLeast: 8,
    calls: 5,
    ours() {
      let n = 0;
      for (let i = 0; i < SIZE; i++)
        n +=
          size(A.toNames(a[i])) +
          size(B.toNames(b[i])) +
          size(C.toNames(c[i])) +
          size(D.toNames(d[i])) +
          size(E.toNames(e[i]));
      return n;
    },
    theirs() {
      let n = 0;
      for (let i = 0; i < SIZE; i++)
        n +=
          size(PA.toArray(a[i])) +
          size(PB.toArray(b[i])) +
          size(PC.toArray(c[i])) +
          size(PD.toArray(d[i])) +
          size(PE.toArray(e[i]));
      return n;
    },
  },
  {
    work: "mode to listing",
    peer: "stat-mode",
    atLeast: 25,
    ours() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) n += Mode.format(modes[i]).charCodeAt(8);
      return n;
    },
    theirs() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) n += statMode(stats[i]).toString().charCodeAt(9);
      return n;
    },
  },
  {
    work: "listing to mode",
    peer: "unix-perms",
    atLeast: 100,
    ours() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) n += Mode.parse(listings[i]);
      return n;
    },
    theirs() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) n += unixPermissions.convert.number(/** @type {never} */ (listings[i]));
      return n;
    },
  },
  {
    work: "apply, a repeated expression",
    peer: "unix-perms",
    atLeast: 500,
    ours() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) n += Mode.apply(modes[i], EXPRESSION);
      return n;
    },
    theirs() {
      let n = 0;
      for (let i = 0; i < SIZE; i++) n += unixPermissions.set(modes[i], EXPRESSION);
      return n;
    },
  },
];

/** A list's length. The list escapes, so that an engine must really build it. */
function size(list) {
  kept[0] = list;
  return list.length;
}

for (const { work, peer, atLeast, calls = 1, ours, theirs } of PEERS) {
  const { ratio, detail } = await race(ours, theirs, calls * SIZE);
  report(`${work}, speed`, 1 / ratio, `× ${peer}`, { atLeast }, detail);
}
