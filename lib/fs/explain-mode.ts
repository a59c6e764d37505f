// Finding the mode that some text stands for: a mode in any notation, a line of `ls -l`, or a file's path.
import { checkCount, checkText } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { decimalSlipIn, describeModeIssue, type FileType, Mode, modeCore, typeIn } from "../mode/index.ts";
import { tryReadAcls } from "./access/follow.ts";
import { resolveSystem } from "./adapters/system.ts";
import { describeError, errorCode, fileError } from "./errors.ts";
import { type AdapterOptions, checkFileOptions } from "./options.ts";
import { toPath } from "./path.ts";
import { quote } from "./quote.ts";
import { type Stat, statPath } from "./stat.ts";
import { run } from "./steps.ts";

/** What `explainMode` gives. */
export interface ModeExplanation {
  /** The mode. */
  readonly mode: Mode;
  /** `null` for text that names no type. */
  readonly type: FileType | "submodule" | null;
  /** Whether it has an ACL, or `null` if that could not be read; absent for text that says nothing of one. */
  readonly acl?: boolean | null;
  /** A likely mix-up of decimal and octal. */
  readonly hint?: string;
}

/** A whole line of `ls -l`, perhaps with an inode or a size in front. */
const LISTED = /^\s*(?:\d+\s+){0,2}([-a-zA-Z?]{10}[.+@?]?)\s+\d+\s+\S/;

/**
 * Reads an argument as `modebits explain` does: as a mode in any notation or a line of `ls -l`, and otherwise as the path
 * of a file. It throws `INVALID_INPUT` if it is none of those.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { explainMode } from "modebits/fs";
 *
 * assert.deepEqual(await explainMode("drwxr-x--- 2 root adm 4096 Jan 1 2020 log"), { mode: 0o750, type: "directory" });
 * assert.equal((await explainMode("420")).hint, "420 in decimal is 0644");
 * ```
 */
export async function explainMode(input: string, options: AdapterOptions = {}): Promise<ModeExplanation> {
  checkCount(arguments, 2);
  checkFileOptions(options);
  const text = LISTED.exec(checkText(input))?.[1] ?? input;
  const [reading, hint] = [modeCore.readText(text), decimalSlipIn(text)];
  if (typeof reading === "number") {
    const type = typeIn(text) ?? null;
    const hasAcl = type !== null && /^\S{10}\+$/.test(text.trim());
    return { mode: reading as Mode, type, ...(hint && { hint }), ...(hasAcl && { acl: true }) };
  }
  const { adapter } = resolveSystem(options.adapter);
  let stat: Stat;
  try {
    stat = await run(statPath(adapter, toPath(input), true));
  } catch (cause) {
    if (errorCode(cause) !== "ENOENT") throw fileError("access", input, cause);
    const [issue] = reading;
    const whyNoMode = hint ?? (issue && issue.kind !== "names" ? describeModeIssue(issue, text) : undefined);
    const message = `not a mode, and cannot access ${quote(input)}: ${describeError(cause)}`;
    fail("INVALID_INPUT", whyNoMode ? `${message}. ${whyNoMode}` : message, input);
  }
  const acl = tryReadAcls(adapter, [input])?.[0];
  return { mode: Mode.fromStat(stat), type: Mode.fileType(stat), acl: acl ? acl.length > 0 : null };
}
