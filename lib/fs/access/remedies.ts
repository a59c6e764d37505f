// The commands that would let a refused step pass. Those that give nobody else anything come first.

import { type IdKind, ROOT } from "../../internal/owners.ts";
import { executeOfReaders, Mode, OWNER_EXECUTE, Rights, SET_ID_BITS } from "../../mode/index.ts";
import { groupName, userName } from "../accounts.ts";
import type { AclEntry } from "../adapter.ts";
import { findCapabilities } from "../adapters/capabilities.ts";
import { toShellWord } from "../shell-word.ts";
import { hasOtherNames, isDirectory, isRegularFile } from "../stat.ts";
import type { Refusal } from "./follow.ts";
import { judge } from "./judge.ts";
import { describeMaskChange, describeRights } from "./mask.ts";

/** A way to let a refused step pass. */
export interface Remedy {
  /** A line for `sh` or `bash`. For an archive, it is lines for a Dockerfile. */
  readonly command: string;
  /** What other users would gain from the command, if anything. */
  readonly sideEffect?: string | undefined;
}

export interface Surroundings {
  /** The owner of the directory that the refusing file is in. */
  readonly parentOwner: number | null;
  readonly aclsRead: boolean;
}

/** What the remedies need to know of the system that they are for. */
export interface Facts {
  nameOf(kind: IdKind, id: number): string;
  hasCapabilities(path: string): boolean;
}

const THIS_SYSTEM: Facts = {
  nameOf: (kind, id) => (kind === "uid" ? userName(id) : groupName(id)),
  hasCapabilities: (path) => Boolean(findCapabilities(path)("")),
};

function letters(rights: number): string {
  return Rights.format(Rights.fromBits(rights), "short");
}

/** The rights that the user has to the refusing file, each taken by itself. */
export function rightsHeld({ stop, user, acl }: Refusal): Rights {
  return Rights.of(Rights.names.filter((right) => judge(user, stop.stat, acl, Rights.of(right)).allowed));
}

/** What the user lacks, if the rights of this class are the ones that apply. */
function lacking({ step }: Refusal, who: "user" | "group" | "other"): Rights {
  return Rights.missing(Mode[who](step.mode), step.needed);
}

function chmod(refusal: Refusal, who: "user" | "group" | "other"): string {
  return `chmod ${who.charAt(0)}+${letters(lacking(refusal, who))} ${toShellWord(refusal.step.path)}`;
}

/** An entry of an ACL as setfacl spells it, without its rights. */
function spell({ kind, id }: AclEntry): string {
  return kind === "owning-group" ? "g:" : `${kind.charAt(0)}:${id}`;
}

/**
 * A setfacl command that gives the user their own entry in the ACL. That widens the ACL's mask, which would bring back
 * rights of other entries that the mask hides now. So the command also cuts those entries down to what they give today.
 */
function setfacl(refusal: Refusal, aclsRead: boolean): Remedy {
  const { step, user, acl } = refusal;
  // The new entry takes the place of all that applies to the user now, so it must keep what that gives.
  const kept = Rights.union(step.needed, rightsHeld(refusal));
  // Root needs only that some execute bit is set, and the mask counts as one.
  const rights = user.uid === ROOT ? Rights.flags.execute : kept;
  const mask = Mode.group(step.mode);
  const unmasked = Rights.difference(rights, mask);
  const others = acl.filter(({ kind, id }) => kind !== "user" || id !== user.uid);
  // With an empty mask Linux does not look at the ACL. An entry with no rights would then take away what others have.
  const dropped = others.filter(({ kind }) => Rights.isEmpty(mask) && kind !== "owning-group");
  const cut = others.filter((entry) => entry.rights & unmasked && !dropped.includes(entry));
  const entries = [
    `u:${user.uid}:${letters(rights)}`,
    ...cut.map((entry) => `${spell(entry)}:${letters(entry.rights & ~unmasked) || "-"}`),
    ...(acl.length > 0 ? [`m::${letters(Rights.union(mask, rights))}`] : []),
  ];
  const removal = dropped.length > 0 ? `-x ${dropped.map(spell).join(",")} ` : "";
  return {
    command: `setfacl ${removal}-m ${entries.join(",")} ${toShellWord(step.path)}`,
    sideEffect: aclsRead ? undefined : "if it has an ACL, others may get back rights that its mask hides",
  };
}

/** A file with hard links may also be a system file. One with setuid, setgid or capabilities would lose them. */
function mayChangeHands({ stop: { path, stat } }: Refusal, facts: Facts): boolean {
  if (isDirectory(stat.mode)) return true;
  return !hasOtherNames(stat) && !(stat.mode & SET_ID_BITS) && !facts.hasCapabilities(path);
}

function chown(refusal: Refusal): string {
  const command = `chown ${refusal.user.uid} ${toShellWord(refusal.step.path)}`;
  return Rights.isEmpty(lacking(refusal, "user")) ? command : `${command} && ${chmod(refusal, "user")}`;
}

/** A chown, for something that root has left in the user's own directory. */
function chownStray(refusal: Refusal, { parentOwner }: Surroundings): Remedy[] {
  const isStray = refusal.step.uid === ROOT && parentOwner === refusal.user.uid;
  return isStray && mayChangeHands(refusal, THIS_SYSTEM) ? [{ command: chown(refusal) }] : [];
}

/**
 * A chgrp to the user's own group, which then gets only what the user needs beyond what others have. As in a fix, the group's
 * bits are first cut and only then widened. With an ACL those bits are its mask, and would change what others get.
 */
function throughGroup(refusal: Refusal, facts: Facts): Remedy[] {
  const { step, user, acl } = refusal;
  const [gid] = user.groups;
  if (gid === undefined || step.as !== "other" || acl.length > 0 || !mayChangeHands(refusal, facts)) return [];
  const [had, others] = [Mode.group(step.mode), Mode.other(step.mode)];
  const wanted = Rights.union(others, step.needed);
  const chmodGroup = (sign: string, rights: Rights): string[] =>
    Rights.isEmpty(rights) ? [] : [`chmod g${sign}${letters(rights)}`];
  const steps = [
    ...chmodGroup("-", Rights.difference(had, wanted)),
    `chgrp ${gid}`,
    ...chmodGroup("+", Rights.difference(wanted, had)),
  ];
  const tell = (group: number, verb: string, rights: Rights): string[] =>
    Rights.isEmpty(rights) ? [] : [`the group ${facts.nameOf("gid", group)} ${verb} ${describeRights(rights)}`];
  const effects = [
    ...tell(gid, "gains", Rights.difference(wanted, others)),
    ...tell(step.gid, "loses", Rights.difference(had, others)),
    ...tell(step.gid, "gains", Rights.difference(others, had)),
  ];
  return [
    {
      command: steps.map((command) => `${command} ${toShellWord(step.path)}`).join(" && "),
      sideEffect: effects.join("; "),
    },
  ];
}

/** A chmod for the group or for others, if one would work. */
function chmodForMany(refusal: Refusal, facts: Facts): Remedy[] {
  const { step, stop, user, acl, tests } = refusal;
  const who = step.as === "other" ? "other" : "group";
  const added = lacking(refusal, who);
  const after = Mode.apply(step.mode, `${who.charAt(0)}+${letters(added)}`);
  const stat = { ...stop.stat, mode: stop.stat.mode | after };
  if (!tests.every((rights) => judge(user, stat, acl, rights).allowed)) return [];
  const everyone = who === "other" ? "every other user" : `every member of the group ${facts.nameOf("gid", step.gid)}`;
  const effects =
    who === "group" && acl.length > 0
      ? describeMaskChange(
          acl.filter(({ kind, id }) => kind !== "user" || id !== user.uid),
          step.mode,
          after,
        )
      : [`${everyone} gains ${describeRights(added)}`];
  return [{ command: chmod(refusal, who), sideEffect: effects.join("; ") || undefined }];
}

export function findRemedies(refusal: Refusal, surroundings: Surroundings): Remedy[] {
  const { step, stop, user } = refusal;
  if (stop.role === "followed") {
    const sideEffect = user.uid === stop.directory?.uid ? "every user may then follow the link" : undefined;
    return [{ command: `chown -h ${user.uid} ${toShellWord(step.path)}`, sideEffect }];
  }
  const forOwner = { command: step.as === "root" ? `chmod u+x ${toShellWord(step.path)}` : chmod(refusal, "user") };
  if (step.uid === user.uid) return [forOwner];
  const forUser = setfacl(refusal, surroundings.aclsRead);
  if (step.as === "root")
    return [forUser, { ...forOwner, sideEffect: `its owner, ${userName(step.uid)}, gains execute` }];
  return [
    ...chownStray(refusal, surroundings),
    forUser,
    ...throughGroup(refusal, THIS_SYSTEM),
    ...chmodForMany(refusal, THIS_SYSTEM),
  ];
}

/** The remedies for a place that keeps no ACL, as an image does not. There the user's own way in is to own the file. */
export function findRemediesWithoutAcl(refusal: Refusal, facts: Facts): Remedy[] {
  const { step, stop, user } = refusal;
  const held = rightsHeld(refusal);
  const lacksOnlyExecute = Rights.difference(step.needed, held) === Rights.flags.execute && Rights.has(held, "read");
  const isPlainFile = isRegularFile(stop.stat.mode) && !(step.mode & SET_ID_BITS) && !facts.hasCapabilities(step.path);
  if (lacksOnlyExecute && isPlainFile) {
    // Whoever can read it could run a copy, so this gives nobody anything new.
    const mode = step.mode | executeOfReaders(step.mode) | (user.uid === ROOT ? OWNER_EXECUTE : 0);
    return [{ command: `chmod ${mode.toString(8)} ${toShellWord(step.path)}` }];
  }
  if (step.as === "root")
    return [{ command: `chmod u+x ${toShellWord(step.path)}`, sideEffect: "its owner gains execute" }];
  if (step.as === "user") return [{ command: chmod(refusal, "user") }];
  const sideEffect = step.uid === ROOT ? undefined : `${facts.nameOf("uid", step.uid)} is no longer its owner`;
  const asOwner = mayChangeHands(refusal, facts) ? [{ command: chown(refusal), sideEffect }] : [];
  return [...asOwner, ...throughGroup(refusal, facts), ...chmodForMany(refusal, facts)];
}
