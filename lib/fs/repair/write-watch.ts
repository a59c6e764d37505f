// Warnings about changes of mode on disk: those that reach further than the mode shows, and those that are not made safely.

import { Mode } from "../../mode/index.ts";
import { describeMaskChange } from "../access/mask.ts";
import type { Adapter } from "../adapter.ts";
import type { ModeChange } from "../change.ts";
import { join, toSystem } from "../path.ts";
import { quoteIfNeeded } from "../quote.ts";
import type { JobSettings } from "../tree/options.ts";

export interface WriteWarning {
  readonly kind: "acl" | "guarantee";
  readonly path: string;
  readonly message: string;
}

/** Reading ACLs may take a run of getfacl, so they are read this many at a time. */
const BATCH = 2000;

const NO_GUARANTEE =
  "writing without the symlink guarantee, so another user who can write to the tree could lead a change out of it. " +
  "The guarantee needs /proc and no sandbox: on Deno, -A";

export class WriteWatch {
  readonly #root: string;
  readonly #adapter: Adapter;
  readonly #onWarning: (warning: WriteWarning) => void;
  #mustWarnOfGuarantee: boolean;
  #canReadAcls: boolean | undefined;
  #waiting: ModeChange[] = [];

  constructor(root: string, { backend, system: { adapter } }: JobSettings, onWarning: (warning: WriteWarning) => void) {
    this.#root = root;
    this.#adapter = adapter;
    this.#onWarning = onWarning;
    this.#mustWarnOfGuarantee = !backend.hasGuarantee && adapter.platform === "linux";
  }

  beforeWrite(): void {
    if (this.#mustWarnOfGuarantee) this.#onWarning({ kind: "guarantee", path: "", message: NO_GUARANTEE });
    this.#mustWarnOfGuarantee = false;
  }

  /** A change that has been made, or would be. A chmod leaves an ACL's entries as they are, so they can be read later. */
  seeChange(change: ModeChange): void {
    if (this.#canReadAcls === false || Mode.group(change.before) === Mode.group(change.after)) return;
    if (this.#waiting.push(change) === BATCH) this.flush();
  }

  flush(): void {
    const changes = this.#waiting;
    this.#waiting = [];
    if (changes.length > 0) this.#warnOfMasks(changes);
  }

  #warnOfMasks(changes: readonly ModeChange[]): void {
    const acls = this.#readAcls(changes.map(({ path }) => path));
    this.#canReadAcls ??= (acls ?? this.#readAcls([""])) !== undefined;
    if (!acls && this.#canReadAcls && changes.length > 1) {
      // One path that is gone, or too long, spoils its whole batch.
      this.#warnOfMasks(changes.slice(0, changes.length >> 1));
      this.#warnOfMasks(changes.slice(changes.length >> 1));
    }
    for (const [index, acl] of (acls ?? []).entries()) {
      if (acl.length === 0) continue;
      const { path, before, after } = changes[index] as ModeChange;
      const effects = describeMaskChange(acl, before, after).join("; ") || "no user or group gains or loses by that";
      const message = `${quoteIfNeeded(path || ".")} has an ACL, so the change of its group's bits changes the mask: ${effects}`;
      this.#onWarning({ kind: "acl", path, message });
    }
  }

  #readAcls(paths: readonly string[]): ReturnType<NonNullable<Adapter["aclsSync"]>> {
    try {
      return this.#adapter.aclsSync?.(paths.map((path) => toSystem(path ? join(this.#root, path) : this.#root)));
    } catch {
      return undefined;
    }
  }
}
