// Changing an entry's owners, and the reasons not to.
import { Buffer } from "node:buffer";
import { lazy } from "../../internal/memo.ts";
import { type OwnersChange, ROOT } from "../../internal/owners.ts";
import { EXECUTE_BITS, SET_ID_BITS } from "../../mode/index.ts";
import { type Caller, findCaller, findDenial } from "../access/chown-right.ts";
import { type CapabilityTest, findCapabilities } from "../adapters/capabilities.ts";
import { isProtected } from "../adapters/protections.ts";
import type { System } from "../adapters/system.ts";
import { systemError } from "../errors.ts";
import { replacedError } from "../walk/backend.ts";
import type { WalkEntry } from "../walk/entry.ts";
import { isShared } from "../walk/trust.ts";

const ELF = "\x7fELF";

const HAS_CAPABILITIES = "it has capabilities, which that would take away; run chown and then setcap yourself";
const MAY_HAVE_CAPABILITIES =
  "it is a program, which would lose any capabilities; to look for those, install getcap, or on Deno give --allow-ffi";
const UNCOUNTED_LINKS =
  "it has hard links, which another user could move while they are counted; turn on Linux's fs.protected_hardlinks";

/** Why a file that stays setuid or setgid must keep its owners. The caller does not ask if the exact mode has been given. */
export function findSetIdRefusal(before: number, after: number): string | undefined {
  if (!(before & after & SET_ID_BITS)) return undefined;
  return "it is setuid or setgid, and would run with its new owners' rights; give its exact mode if you mean that";
}

/** Fails an entry on disk if `findSetIdRefusal` refuses it. True says that it has failed. */
export function refusesSetId(entry: WalkEntry, wanted: number): boolean {
  const refusal = findSetIdRefusal(entry.mode, wanted);
  if (refusal) entry.fail("chown", systemError("ENOTSUP", refusal), wanted);
  return refusal !== undefined;
}

/** Whether anyone but root and `user` can change the directory that an entry is in. For the walk's root, that is assumed. */
function isInSharedDirectory({ parent }: WalkEntry, user: number): boolean {
  return !parent || isShared(parent.stat, parent.mode, user);
}

/** Each method reports its own failure. */
export class HandOver {
  /** False if it is not known, so that only the call itself will tell. */
  readonly #caller: () => Caller | false;
  readonly #capabilities: () => CapabilityTest;
  readonly #protectsHardLinks: () => boolean;

  constructor(root: string, { isOwn, adapter }: System) {
    this.#caller = lazy(() => (isOwn && findCaller()) || false);
    this.#capabilities = lazy(() => findCapabilities(root));
    this.#protectsHardLinks = lazy(() => isProtected(adapter, "hardlinks"));
  }

  /** Looks for a reason why an entry cannot change hands, and writes nothing. */
  isPossible(entry: WalkEntry, owners: OwnersChange, wanted: number): boolean {
    try {
      const caller = this.#caller();
      const denial = caller && findDenial(caller, owners);
      if (denial) throw systemError("EPERM", denial);
      if (entry.hasOtherNames && isInSharedDirectory(entry, owners.before.uid) && !this.#protectsHardLinks()) {
        throw systemError("EMLINK", UNCOUNTED_LINKS);
      }
      if (entry.isRegularFile) this.#requireNoCapabilities(entry);
      return true;
    } catch (cause) {
      entry.fail("chown", cause, wanted);
      return false;
    }
  }

  #requireNoCapabilities(entry: WalkEntry): void {
    const hasCapabilities = this.#capabilities()(entry.relativePath);
    if (hasCapabilities) throw systemError("ENOTSUP", HAS_CAPABILITIES);
    // They have an effect only on a compiled program.
    if (hasCapabilities === undefined && entry.mode & EXECUTE_BITS && `${Buffer.from(entry.read(0, 4))}` === ELF) {
      throw systemError("ENOTSUP", MAY_HAVE_CAPABILITIES);
    }
  }

  /**
   * Makes sure that the writes that follow go to the file that was judged, and that it has no more hard links than `names`.
   *
   * Someone who can change the directory may put a hard link to another's file there, and remove it just after it is opened.
   * That file then seems to have one name. So the name must still be there once the links have been counted.
   */
  pin(entry: WalkEntry, { before }: OwnersChange, names: number): boolean {
    if (!isInSharedDirectory(entry, ROOT)) return true;
    try {
      entry.handle = entry.handle.pin();
      if (entry.isDirectory) return true;
      const { handle } = entry;
      if ((handle.stat.nlink ?? 1) > names || (isInSharedDirectory(entry, before.uid) && handle.hasLostName())) {
        throw replacedError();
      }
      return true;
    } catch (cause) {
      entry.fail("access", cause);
      return false;
    }
  }

  change(entry: WalkEntry, owners: OwnersChange, wanted: number): boolean {
    try {
      entry.setOwners(owners.after);
      return true;
    } catch (cause) {
      entry.fail("chown", cause, wanted);
      return false;
    }
  }
}
