// The answer of `modebits why`, for the files of this system.
import { Buffer } from "node:buffer";
import { checkCount } from "../../internal/arguments.ts";
import { parentOf } from "../../internal/relative-paths.ts";
import type { Input, Rights } from "../../mode/index.ts";
import { userName } from "../accounts.ts";
import type { Adapter } from "../adapter.ts";
import { requireModes, resolveSystem } from "../adapters/system.ts";
import { throwIfBug } from "../errors.ts";
import { type AdapterOptions, checkFileOptions } from "../options.ts";
import { fromSystem, join, type PathInput, toPath, toSystem } from "../path.ts";
import { statPath } from "../stat.ts";
import { run, type Steps } from "../steps.ts";
import type { AccessExplanation } from "./follow.ts";
import { findRemedies, type Remedy } from "./remedies.ts";
import { describeConsent, describeRefusal, readAction, tryAction } from "./try-action.ts";
import { resolveUser, USER } from "./user.ts";

/** The options of `explainAction`. */
export interface ActionOptions extends AdapterOptions {
  /** A name, a number, or `uid:gid` for a user who has only that group. The default is the caller. */
  readonly user?: string | undefined;
}

/** What `explainAction` gives. */
export interface ActionExplanation extends AccessExplanation {
  /** The answer, as a sentence. */
  readonly verdict: string;
  /** If a step refuses, the ways to let it pass. Those that give nobody else anything come first. */
  readonly remedies: Remedy[];
  /** What could not be found out. */
  readonly notes: string[];
}

const UNREAD = "It could not be read to see if it is a script. A script also needs read: ask again with --read.";
const UNLESS = "SELinux or a read-only or noexec mount";

/** The first four bytes of the files that a kernel runs by itself: ELF, and the forms of Mach-O. */
const COMPILED = ["7f454c46", "cefaedfe", "cffaedfe", "feedface", "feedfacf", "cafebabe", "cafebabf"];

/** Whether a file needs an interpreter, or `undefined` if it cannot be read. */
function needsInterpreter(path: string, { readAtSync }: Adapter): boolean | undefined {
  try {
    return readAtSync && !COMPILED.includes(Buffer.from(readAtSync(toSystem(path), 0, 4)).toString("hex"));
  } catch (cause) {
    throwIfBug(cause);
    return undefined;
  }
}

function* actionSteps(
  input: PathInput,
  action: Input<typeof Rights>,
  options: ActionOptions,
): Steps<ActionExplanation> {
  checkFileOptions(options, { user: USER });
  const [given, wanted] = [toPath(input), readAction(action)];
  const [user, system] = [resolveUser(options), resolveSystem(options.adapter)];
  requireModes(system, "explained");
  const { adapter } = system;
  // Another user does not start in our working directory, so their access is checked from `/` down.
  const isFromHere = options.user === undefined || given === "" || given.startsWith("/");
  const path = isFromHere ? given : join(fromSystem(adapter.realPathSync(".")), given);

  const notes: string[] = [];
  const isScript = (file: string): boolean => {
    const answer = needsInterpreter(file, adapter);
    if (answer === undefined) notes.push(UNREAD);
    return answer ?? false;
  };
  const outcome = yield* tryAction(adapter, { path, wanted, user, isScript });
  const { explanation, refusal } = outcome;
  if (!refusal) {
    const verdict =
      notes.length > 0 ? "It can be run only if it is a compiled program." : describeConsent(outcome, UNLESS);
    return { ...explanation, verdict, remedies: [], notes };
  }
  const parent = yield* statPath(adapter, parentOf(refusal.step.path) || "/", false);
  const remedies = findRemedies(refusal, { parentOwner: parent.uid, aclsRead: explanation.aclsRead });
  return { ...explanation, verdict: describeRefusal(refusal, userName(user.uid)), remedies, notes };
}

/**
 * Answers as `modebits why` does: whether a user can read, write or run something, and if not, which commands would let
 * them. Unlike `explainAccess`, it asks for all that the action takes. For example, running a script also takes read.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdirSync } from "node:fs";
 * import { explainAction } from "modebits/fs";
 *
 * mkdirSync("uploads", { mode: 0o700 });
 * const { allowed, remedies } = await explainAction("uploads/new.png", "write", { user: "4242:4242" });
 * assert.equal(allowed, false);
 * assert.match(remedies[0]?.command ?? "", /^setfacl -m u:4242:/);
 * ```
 */
export async function explainAction(
  path: PathInput,
  action: Input<typeof Rights>,
  options: ActionOptions = {},
): Promise<ActionExplanation> {
  checkCount(arguments, 3);
  return run(actionSteps(path, action, options));
}
