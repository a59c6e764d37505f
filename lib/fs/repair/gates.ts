// Directories that shut someone out by changing hands.
//
// A directory changes hands last, so until then its old owner and its old group can still get in. Suppose that a private file
// in it is to become readable. They could read it for a moment, though neither the old state nor the new one lets them. So such
// a file waits until the directory has lost their search bit. That is done only where someone would gain: it locks more people
// out for a while, and a rule with no mode cannot put the bit back if the job is killed.
import type { Owners } from "../../internal/owners.ts";
import { parentOf } from "../../internal/relative-paths.ts";
import { SET_ID_BITS, STICKY_BIT } from "../../mode/index.ts";
import type { EntryChange } from "../change.ts";
import { interimMode } from "./rights.ts";

/** All that decides who may use an entry. */
interface State extends Owners {
  readonly mode: number;
}

type Shift = readonly [now: State, later: State];

interface Person {
  readonly uid: number;
  readonly groups: readonly number[];
}

const [ROOT, STRANGER] = [0, -2];
const [SEARCH, WRITE] = [1, 2];
/** Rights beside read, write and execute. An owner has them all, since an owner can set any mode. */
const [RUN_SET_ID, DELETE_ANY, ALL] = [8, 16, 63];

/** One person of each kind that these states tell apart. Root needs no rights. */
function listPersons(states: readonly State[]): Person[] {
  let memberships: number[][] = [[]];
  for (const gid of new Set(states.map(({ gid }) => gid))) {
    memberships = memberships.flatMap((groups) => [groups, [...groups, gid]]);
  }
  const uids = [...new Set([STRANGER, ...states.map(({ uid }) => uid)])].filter((uid) => uid !== ROOT);
  return uids.flatMap((uid) => memberships.map((groups) => ({ uid, groups })));
}

/** The search bit of the class that a person is in. */
function searchBitOf({ uid, groups }: Person, state: State): number {
  return uid === state.uid ? 0o100 : groups.includes(state.gid) ? 0o010 : 0o001;
}

function rightsOf(person: Person, state: State): number {
  if (person.uid === state.uid) return ALL;
  const bits = (state.mode >> (person.groups.includes(state.gid) ? 3 : 0)) & 7;
  const runsSetId = bits & SEARCH && state.mode & SET_ID_BITS;
  const deletesAny = bits & WRITE && !(state.mode & STICKY_BIT);
  return bits | (runsSetId ? RUN_SET_ID : 0) | (deletesAny ? DELETE_ANY : 0);
}

function isShutOut(person: Person, [now, later]: Shift): boolean {
  return (
    person.uid !== later.uid &&
    (now.mode & searchBitOf(person, now)) !== 0 &&
    !(later.mode & searchBitOf(person, later))
  );
}

/** The search bits of a directory that let in someone who is to be shut out, and who would gain by a change below it. */
function findBitsToClose(directory: Shift, entry: Shift): number {
  return listPersons([...directory, ...entry])
    .filter((person) => isShutOut(person, directory) && rightsOf(person, entry[1]) & ~rightsOf(person, entry[0]))
    .reduce((bits, person) => bits | searchBitOf(person, directory[0]), 0);
}

function toShift(before: number, { after, owners }: EntryChange, present: Owners): Shift {
  const [now, later] = [present, owners?.after ?? present];
  return [
    { uid: now.uid, gid: now.gid, mode: before },
    { uid: later.uid, gid: later.gid, mode: after },
  ];
}

function toKey([now, later]: Shift): string {
  return `${now.uid}:${now.gid} ${now.mode} ${later.uid}:${later.gid} ${later.mode}`;
}

/** As `findBitsToClose`, for one directory. A tree has many entries and few kinds of change, so it remembers its answers. */
function bitsFinder(directory: Shift): (entry: Shift) => number {
  const known = new Map<string, number>();
  return (entry) => {
    const key = toKey(entry);
    if (!known.has(key)) known.set(key, findBitsToClose(directory, entry));
    return known.get(key) as number;
  };
}

interface Gate {
  readonly findBits: (entry: Shift) => number;
  /** The nearest gate above it. */
  readonly outer: Gate | undefined;
  bitsToClose: number;
}

/** Paths are relative to the root. `present` are the owners that an entry has. */
export class Gates {
  /** Outer ones come first. */
  readonly #gates = new Map<string, Gate>();
  /** Directories that change alike share one. */
  readonly #finders = new Map<string, Gate["findBits"]>();

  /** For each directory that must close before the late writes, the search bits that it must lose. */
  get toClose(): [path: string, bits: number][] {
    return [...this.#gates].flatMap(([path, { bitsToClose }]) => (bitsToClose ? [[path, bitsToClose]] : []));
  }

  /** Takes a directory that differs, before any entry below it. */
  add(change: EntryChange): void {
    if (!change.owners) return;
    const shift = toShift(interimMode(change), change, change.owners.before);
    if (!listPersons(shift).some((person) => isShutOut(person, shift))) return;
    const findBits = this.#finders.get(toKey(shift)) ?? bitsFinder(shift);
    this.#finders.set(toKey(shift), findBits);
    this.#gates.set(change.path, { findBits, outer: this.#findAbove(change.path), bitsToClose: 0 });
  }

  /** Notes what must close before the entry at `path` is changed. False says that nothing must. */
  closeAbove(path: string, change: EntryChange, present: Owners): boolean {
    let mustWait = false;
    for (let gate = this.#findAbove(path); gate; gate = gate.outer) {
      const bits = gate.findBits(toShift(change.before, change, present));
      gate.bitsToClose |= bits;
      mustWait ||= bits !== 0;
    }
    return mustWait;
  }

  /** As `closeAbove`, for a file with a name that could be anywhere. */
  closeEverywhere(change: EntryChange, present: Owners): void {
    for (const gate of this.#gates.values()) gate.bitsToClose |= gate.findBits(toShift(change.before, change, present));
  }

  #findAbove(path: string): Gate | undefined {
    for (let above = path; above !== "" && this.#gates.size > 0; ) {
      above = parentOf(above);
      const gate = this.#gates.get(above);
      if (gate) return gate;
    }
    return undefined;
  }
}
