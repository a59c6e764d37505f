// The checks that are on in one setting, and what they make of an entry.
import { toList } from "../config/selectors.ts";
import type { RulesConfig } from "../config/types.ts";
import { PatternSet } from "../patterns/pattern-set.ts";
import type { Check, CheckName, Setting, Subject, Surroundings } from "./check.ts";
import { CHECK_NAMES, CHECKS } from "./list.ts";
import { isPrivileged } from "./secrets.ts";

export interface Note {
  readonly check: CheckName;
  readonly reason: string;
}

export interface Inspection {
  /** The mode after the repairs. */
  readonly mode: number;
  readonly repairs: readonly Note[];
  readonly problems: readonly Note[];
  readonly doubtful: number;
}

export interface Case {
  /** Relative to the job's root, as patterns are. */
  readonly path: string;
  readonly subject: Subject;
  /** The mode that the rules leave. */
  readonly mode: number;
  /** What the rules make of any other mode. */
  readonly byRules: (mode: number) => number;
  /** True turns each repair into a problem. */
  readonly isFrozen?: boolean;
}

type Named = Pick<Check, "name" | "settings">;

export class CheckSet {
  readonly #checks: readonly Check[];
  readonly #isOn: (check: Named) => boolean;
  readonly #exceptions: PatternSet<CheckName>;
  readonly #setting: Setting;
  readonly #unsafe: boolean;

  /** Takes a `checks` that has been validated. */
  constructor(given: RulesConfig["checks"], setting: Setting, unsafe: boolean) {
    const choices = typeof given === "object" ? given : {};
    const isOn = ({ name, settings }: Named): boolean =>
      Boolean(given) && settings.includes(setting) && choices[name] !== false;
    this.#checks = CHECKS.filter(isOn);
    this.#isOn = isOn;
    this.#exceptions = new PatternSet(
      CHECK_NAMES.flatMap((name) => {
        const choice = choices[name];
        const patterns = typeof choice === "object" ? toList(choice.except) : [];
        return patterns.map((pattern) => [pattern, name, "after-slash"] as const);
      }),
    );
    this.#setting = setting;
    this.#unsafe = unsafe;
  }

  /** For a check that looks at all entries together: whether it is on, and is for this one. */
  covers(check: Named, subject: Subject): boolean {
    return this.#isOn(check) && !this.#isExcepted(check, subject.path, subject);
  }

  /** Whether a check has to know what a regular file of this mode holds. */
  readsContent(mode: number): boolean {
    return this.#checks.some((check) => check.readsContent?.(mode));
  }

  /** Whether `inspect` may ask for the subject's purpose. */
  asksPurpose(path: string, subject: Subject, mode: number): boolean {
    return this.#checks.some(
      (check) => check.asksPurpose?.(subject, mode, this.#setting) && !this.#isExcepted(check, path, subject),
    );
  }

  /** A quick way to see that `inspect` would have nothing to say, as with most entries. */
  findsNothing(subject: Subject, mode: number, surroundings: Surroundings): boolean {
    return this.#checks.every((check) => !check.find(subject, mode, surroundings));
  }

  inspect({ path, subject, mode: start, byRules, isFrozen }: Case, surroundings: Surroundings): Inspection {
    const result = { mode: start, repairs: [] as Note[], problems: [] as Note[], doubtful: 0 };
    for (const check of this.#checks) {
      const finding = check.find(subject, result.mode, surroundings);
      if (!finding || this.#isExcepted(check, path, subject)) continue;
      const { reason, remedy, isSafe, isDoubtful } = finding;
      const after = remedy === undefined ? undefined : byRules(remedy);
      const isUndone = after !== undefined && check.find(subject, after, surroundings) !== undefined;
      if (isUndone && !check.outranksRules) continue;
      const note = { check: check.name, reason };
      if (isDoubtful && !this.#unsafe) result.doubtful++;
      else if (after === undefined || isUndone || isFrozen || !this.#allows(isSafe)) result.problems.push(note);
      else if (after & ~result.mode && isPrivileged(subject, result.mode)) result.problems.push(note);
      else {
        result.repairs.push(note);
        result.mode = after;
      }
    }
    return result;
  }

  /** A live tree may rely on any mode, so no remedy is safe there. */
  #allows(isSafe: boolean | undefined): boolean {
    return this.#unsafe || (isSafe === true && this.#setting !== "disk");
  }

  #isExcepted({ name }: Named, relativePath: string, { type }: Subject): boolean {
    return this.#exceptions.match({ relativePath, isDirectory: type === "directory" }).includes(name);
  }
}
