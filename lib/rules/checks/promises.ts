// The three promises of a default fix. The checks keep them by their design; rules that were written for git may not.
import { EXECUTE_BITS, GROUP_AND_OTHERS_BITS, READ_BITS, SET_ID_BITS, WRITE_BITS } from "../../mode/index.ts";
import type { Subject, Surroundings } from "./check.ts";
import { isPrivileged } from "./secrets.ts";
import { isSurelyData } from "./stray-execute.ts";

/** What harm a change could do, if any. Even `unsafe` lets nobody new reach a secret. */
export function findHarm(
  subject: Subject,
  { before, after }: { readonly before: number; readonly after: number },
  surroundings: Surroundings,
  unsafe: boolean,
): string | undefined {
  const [added, removed, isFolder] = [after & ~before, before & ~after, subject.type === "directory"];
  const opened = added & GROUP_AND_OTHERS_BITS & (isFolder ? READ_BITS | EXECUTE_BITS : READ_BITS);
  if (opened && surroundings.guardsSecret(subject)) return "let others reach a secret";
  if (unsafe) return undefined;
  if (added & (READ_BITS | WRITE_BITS)) return "add a right to read or write";
  if (added & SET_ID_BITS) return "make it setuid or setgid";
  if ((added && isPrivileged(subject, before)) || (opened && surroundings.guardsPrivilege(subject))) {
    return "open up a setuid or setgid entry, or a device";
  }
  const stopsRunning =
    removed & EXECUTE_BITS && subject.type === "file" && !isSurelyData(subject, before, surroundings);
  return stopsRunning ? "take execute from a file that might run" : undefined;
}
