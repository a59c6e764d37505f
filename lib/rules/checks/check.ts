// What a built-in check is given, and what it gives.
import type { FileType } from "../../mode/index.ts";
import type { FileContent } from "../content/kinds.ts";

/** The name of a built-in check. */
export type CheckName =
  | "not-executable"
  | "stray-execute"
  | "closed-folder"
  | "world-writable"
  | "unreadable"
  | "readable-key"
  | "set-id"
  | "broken-shebang"
  | "large-id"
  | "cannot-start";

/** An archive is a system if it holds a root file system, which has private and setuid files on purpose. */
export type Setting = "git" | "package" | "system" | "disk";

export interface Subject {
  /** From the top of the repository, the archive or the tree. */
  readonly path: string;
  readonly type: FileType;
  /** A regular file has one, if a check needs it. */
  readonly content?: FileContent | undefined;
  readonly gid?: number | undefined;
  /** Whether it has hard links. */
  readonly hasOtherNames?: boolean | undefined;
}

/** How sure it is that a file is meant to be run, and why. */
export interface Purpose {
  /** `"bin"` is for a file that package.json lists under that key. */
  readonly verdict: "certain" | "bin" | "likely" | "doubtful";
  readonly reason: string;
}

/** What the other entries say about a subject. */
export interface Surroundings {
  readonly setting: Setting;
  /** What the paths of a system start with: "", or the folder that holds it and a slash. */
  readonly top: string;
  readonly isDebianPackage?: boolean | undefined;
  /** It gives `undefined` if nothing suggests that the file is meant to be run. */
  purposeOf(subject: Subject): Purpose | undefined;
  /** In a hook: whether its only change in the next commit is a cleared execute bit. */
  isCleared(subject: Subject): boolean;
  /** Whether it is a secret, or a folder above one. */
  guardsSecret(subject: Subject): boolean;
  /** Whether it is a folder above a setuid or setgid file, or a device. */
  guardsPrivilege(subject: Subject): boolean;
}

export interface Finding {
  readonly reason: string;
  /** The mode that mends it, if any does. */
  readonly remedy?: number | undefined;
  /** Whether the remedy may be applied without `unsafe`. */
  readonly isSafe?: boolean | undefined;
  /** Whether it is only counted, without `unsafe`. */
  readonly isDoubtful?: boolean | undefined;
}

export interface Check {
  readonly name: CheckName;
  readonly settings: readonly Setting[];
  /** Whether it has to know what a regular file of this mode holds. */
  readonly readsContent?: (mode: number) => boolean;
  /** Whether it may ask for the subject's purpose, which takes reading other files. */
  readonly asksPurpose?: (subject: Subject, mode: number, setting: Setting) => boolean;
  /** True says that a finding stands even if the rules ask for that mode. */
  readonly outranksRules?: boolean;
  find(subject: Subject, mode: number, surroundings: Surroundings): Finding | undefined;
}
