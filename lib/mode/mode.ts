import { type Flags, type Operators, type ReadOptions, toDefinition } from "../flags/index.ts";
import type { COMMON_MODES } from "./bits.ts";
import type { ApplyContext } from "./chmod/apply.ts";
import { modeCore } from "./core.ts";
import type { ModeStyle } from "./notation/notation.ts";
import { modeOperations } from "./operations.ts";
import type { ModeParts, Rights, Special } from "./parts.ts";
import type { FileType, StatLike } from "./stat.ts";

/** The names of a mode's twelve bits. */
export type ModeName = "setuid" | "setgid" | "sticky" | `${"user" | "group" | "other"}${"Read" | "Write" | "Execute"}`;

/** `N`, unless it is a mode written in decimal by mistake, which becomes a compile error that says so. */
export type NotDecimal<N> = N extends (typeof COMMON_MODES)[number] ? `${N} is decimal: write 0o${N}` : N;

/** The type of the `Mode` object: every flag operator, and the notations of file modes. */
export interface ModeDefinition extends Operators<ModeName, never, Mode> {
  /** Checks a number from outside. Text is refused, since its digits are octal: use `parse`. */
  readonly fromBits: <const N extends number | bigint>(bits: NotDecimal<N>, options?: ReadOptions) => Mode;
  /** `rwsr-xr-x` by default, or `4755`, `u=rwxs,g=rx,o=rx` or names. */
  readonly format: (mode: Mode, style?: ModeStyle) => string;
  /** Reads an absolute mode: `644`, `0o644`, `100644`, `rw-r--r--`, `drwxr-sr-x+`, `u=rw,go=r` or names. */
  readonly parse: (text: string, style?: ModeStyle, options?: ReadOptions) => Mode;
  /** As `parse`, but gives `undefined` for text that it would refuse. */
  readonly tryParse: (text: string, style?: ModeStyle, options?: ReadOptions) => Mode | undefined;

  /** The mode in an `st_mode`, without the file type. */
  readonly fromStat: (stat: StatLike) => Mode;
  /** The file type in an `st_mode`. */
  readonly fileType: (stat: StatLike) => FileType;
  /** An `st_mode` as `ls -l` shows it: `drwxr-xr-x`. */
  readonly formatStat: (stat: StatLike) => string;

  /** The owner's rights. */
  readonly user: (mode: Mode) => Rights;
  /** The group's rights. */
  readonly group: (mode: Mode) => Rights;
  /** Everyone else's rights. */
  readonly other: (mode: Mode) => Rights;
  /** The setuid, setgid and sticky bits. */
  readonly special: (mode: Mode) => Special;
  /** `mode` with the given parts replaced. */
  readonly replace: (mode: Mode, parts: ModeParts) => Mode;

  /** What GNU `chmod expression` would make of `mode`. Pure: it never reads the process's umask. */
  readonly apply: (mode: Mode, expression: string, context?: ApplyContext) => Mode;
  /** As `apply`, with the expression checked and parsed once. */
  readonly compile: (expression: string) => (mode: Mode, context?: ApplyContext) => Mode;
}

function defineMode(): ModeDefinition {
  // The operations work on plain numbers; the brands are put on here.
  return Object.freeze({ ...(toDefinition(modeCore) as object), ...modeOperations() }) as ModeDefinition;
}

/**
 * POSIX file modes: every flag operator over the twelve bits, their notations, and the chmod language.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Mode } from "modebits";
 *
 * const mode = Mode.parse("rw-r--r--");
 * assert.equal(mode, 0o644);
 * assert.equal(Mode.has(mode, "otherWrite"), false);
 * assert.equal(Mode.format(Mode.apply(mode, "u+x,go="), "octal"), "0700");
 * ```
 */
export const Mode: ModeDefinition = /* @__PURE__ */ defineMode();

/** A file mode: nine permission bits, and setuid, setgid and sticky. */
export type Mode = Flags<ModeName, "Mode">;
