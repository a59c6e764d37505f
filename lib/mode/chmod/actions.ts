// What the chmod language does to a mode.
import { EXECUTE_BITS, MODE_BITS, RIGHTS_BITS } from "../bits.ts";

/** One `+`, `-` or `=` with its operand. */
export interface Action {
  readonly operator: string;
  /** True for a `D` clause, which is only for directories. False for an `F` clause, which is for everything else. */
  readonly forDirectories: boolean | undefined;
  /** The bits that `ugoa` selects; 0 where there is none, and the umask decides. */
  readonly who: number;
  /** The bits that its letters or digits name. */
  readonly bits: number;
  /** For `g=u` and the like, the position of the lowest of the three bits to copy. */
  readonly copiedFrom: number | undefined;
  /** Whether it has an `X`. */
  readonly executeIfSearchable: boolean;
  /** The setuid and setgid bits that it does not name, which a directory keeps. */
  readonly keptOnDirectories: number;
}

/** The bits that an action names, given the mode as changed so far. */
function operandOf({ bits, copiedFrom, executeIfSearchable }: Action, mode: number, directory: boolean): number {
  // Multiplying one octal digit by 0o111 repeats it for the user, the group and others.
  if (copiedFrom !== undefined) return ((mode >> copiedFrom) & 0o7) * 0o111;
  return executeIfSearchable && (directory || mode & EXECUTE_BITS) ? bits | EXECUTE_BITS : bits;
}

/** What GNU chmod makes of `mode`. */
export function runActions(actions: readonly Action[], mode: number, directory: boolean, umask: number): number {
  let result = mode;
  for (let index = 0; index < actions.length; index++) {
    const action = actions[index] as Action;
    const { operator, who, forDirectories } = action;
    if (forDirectories === !directory) continue;
    const changeable = directory ? ~action.keptOnDirectories : MODE_BITS;
    const operand = operandOf(action, result, directory) & (who || ~umask) & changeable;
    if (operator === "+") result |= operand;
    else if (operator === "-") result &= ~operand;
    else result = (result & ~((who || MODE_BITS) & changeable)) | operand;
  }
  return result >>> 0;
}

/** Whether `actions` give every file that is no directory the same mode, whatever it had: as `644` and `a=r,u+w` do. */
export function ignoresModeOfFiles(actions: readonly Action[]): boolean {
  const first = actions.find(({ forDirectories }) => !forDirectories);
  if (first?.operator !== "=" || first.copiedFrom !== undefined || first.executeIfSearchable) return false;
  return (first.who || MODE_BITS) === MODE_BITS;
}

/** Whether the umask could make a difference to what `actions` do. */
export function needsUmask(actions: readonly Action[]): boolean {
  return actions.some(
    ({ who, bits, copiedFrom, executeIfSearchable }) =>
      !who && (bits & RIGHTS_BITS || copiedFrom !== undefined || executeIfSearchable),
  );
}
