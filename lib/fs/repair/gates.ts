// A gate is a directory that shuts someone out when it gets its new owners.
//
// It gets them last, so until then its old owner and its old group can still get in. Suppose that a private file in it is to
// become readable. They could read it for a moment, though they could neither before the fix nor after it. So the file waits
// until the gate is closed: the execute bit that lets them in is cleared, until the last pass sets the final mode.
//
// A gate is closed only if someone would gain. Closing keeps out others too, and if the job is killed meanwhile, a rule with no
// mode cannot put the bit back.
import { type Owners, ROOT } from "../../internal/owners.ts";
import { ancestorsOf } from "../../internal/relative-paths.ts";
import { Rights, SET_ID_BITS, STICKY_BIT } from "../../mode/index.ts";
import { judge, type User } from "../access/judge.ts";
import type { EntryChange } from "../change.ts";
import { interimMode } from "./rights.ts";

/** All that decides who may use an entry. */
interface State extends Owners {
  readonly mode: number;
}

type Shift = readonly [now: State, later: State];

/** The uid of a user who owns nothing. */
const STRANGER = -2;

/** One user of each kind that these states tell apart. Root is left out, since nothing shuts it out. */
function listUsers(states: readonly State[]): User[] {
  let memberships: number[][] = [[]];
  for (const gid of new Set(states.map(({ gid }) => gid))) {
    memberships = memberships.flatMap((groups) => [groups, [...groups, gid]]);
  }
  const uids = [...new Set([STRANGER, ...states.map(({ uid }) => uid)])].filter((uid) => uid !== ROOT);
  return uids.flatMap((uid) => memberships.map((groups) => ({ uid, groups })));
}

function may(user: User, state: State, right: "read" | "write" | "execute"): boolean {
  return judge(user, state, [], Rights.of(right)).allowed;
}

/** Each tells whether a user who does not own an entry can do one thing with it. */
const POWERS: readonly ((user: User, state: State) => boolean)[] = [
  (user, state) => may(user, state, "read"),
  (user, state) => may(user, state, "write"),
  (user, state) => may(user, state, "execute"),
  // Run it with its owners' rights.
  (user, state) => may(user, state, "execute") && (state.mode & SET_ID_BITS) !== 0,
  // Delete other users' files in it.
  (user, state) => may(user, state, "write") && !(state.mode & STICKY_BIT),
];

/** An entry's owner can set any mode, and so can do everything. */
function gains(user: User, [now, later]: Shift): boolean {
  if (user.uid === now.uid) return false;
  return user.uid === later.uid || POWERS.some((has) => has(user, later) && !has(user, now));
}

function isShutOut(user: User, [now, later]: Shift): boolean {
  return user.uid !== later.uid && may(user, now, "execute") && !may(user, later, "execute");
}

/** The execute bits of a directory that let in someone who is to be shut out, and who would gain by a change below it. */
function findBitsToClose(directory: Shift, entry: Shift): number {
  const [{ uid, gid }] = directory;
  return listUsers([...directory, ...entry])
    .filter((user) => isShutOut(user, directory) && gains(user, entry))
    .reduce((bits, user) => bits | (user.uid === uid ? 0o100 : user.groups.includes(gid) ? 0o010 : 0o001), 0);
}

function toShift(mode: number, { after, owners }: EntryChange, present: Owners): Shift {
  const later = owners?.after ?? present;
  return [
    { uid: present.uid, gid: present.gid, mode },
    { uid: later.uid, gid: later.gid, mode: after },
  ];
}

function toKey([now, later]: Shift): string {
  return `${now.uid}:${now.gid} ${now.mode} ${later.uid}:${later.gid} ${later.mode}`;
}

interface Gate {
  readonly shift: Shift;
  /** What `findBitsToClose` has said, by the key of the entry's change. A tree has many entries and few kinds of change. */
  readonly answers: Map<string, number>;
  bitsToClose: number;
}

/** True says that the gate must close before the entry is changed. */
function closeFor(gate: Gate, entry: Shift): boolean {
  const key = toKey(entry);
  const bits = gate.answers.get(key) ?? findBitsToClose(gate.shift, entry);
  gate.answers.set(key, bits);
  gate.bitsToClose |= bits;
  return bits !== 0;
}

/** Paths are relative to the root. `present` are the owners that an entry has. */
export class Gates {
  /** Outer ones come first. */
  readonly #gates = new Map<string, Gate>();
  /** Directories that change alike share their answers. */
  readonly #answers = new Map<string, Gate["answers"]>();

  /** For each gate that must close before the late writes, the execute bits that it must lose. */
  get toClose(): [path: string, bits: number][] {
    return [...this.#gates].flatMap(([path, { bitsToClose }]) => (bitsToClose ? [[path, bitsToClose]] : []));
  }

  /** Takes a directory that differs, before any entry below it. */
  add(change: EntryChange): void {
    if (!change.owners) return;
    const shift = toShift(interimMode(change), change, change.owners.before);
    if (!listUsers(shift).some((user) => isShutOut(user, shift))) return;
    const answers = this.#answers.get(toKey(shift)) ?? new Map();
    this.#answers.set(toKey(shift), answers);
    this.#gates.set(change.path, { shift, answers, bitsToClose: 0 });
  }

  /** Notes the gates that must close before the entry at `path` is changed. False says that none must. */
  closeAbove(path: string, change: EntryChange, present: Owners): boolean {
    if (this.#gates.size === 0) return false;
    const entry = toShift(change.before, change, present);
    let mustWait = false;
    for (const above of ancestorsOf(path)) {
      const gate = this.#gates.get(above);
      if (gate && closeFor(gate, entry)) mustWait = true;
    }
    return mustWait;
  }

  /** As `closeAbove`, for a file with a name that could be anywhere. */
  closeEverywhere(change: EntryChange, present: Owners): void {
    const entry = toShift(change.before, change, present);
    for (const gate of this.#gates.values()) closeFor(gate, entry);
  }
}
