import { type Either, left, right } from "fp-ts/lib/Either.js";
import type { Endomorphism } from "fp-ts/lib/Endomorphism.js";
import type { Monoid } from "fp-ts/lib/Monoid.js";
import { strictMembers } from "../internal/arguments.ts";
import type { ModebitsError } from "../internal/error.ts";
import { type ApplyContext, Mode, type ModeParts, modeError, readUnambiguous } from "../mode/index.ts";
import { dataLast, type Pipeable, pipeable } from "./pipeable.ts";

/** `pipeable(Mode)`, and what only modes have. */
export interface PipeableMode extends Pipeable<typeof Mode> {
  /** A chmod expression as a function. A bad expression throws at once; for outside text, use `compile`. */
  readonly apply: (expression: string, context?: ApplyContext) => Endomorphism<Mode>;
  /** As `apply`, with a bad expression as a `Left`. */
  readonly compile: (expression: string, context?: ApplyContext) => Either<ModebitsError, Endomorphism<Mode>>;
  /** Replaces parts of the mode. */
  readonly replace: (parts: ModeParts) => Endomorphism<Mode>;
  /** Changes, one after another: `concat(apply(a), apply(b))` is `apply("a,b")`. */
  readonly MonoidChange: Monoid<Endomorphism<Mode>>;
}

function apply(expression: string, context?: ApplyContext): Endomorphism<Mode> {
  return dataLast(Mode.compile(expression))(context);
}

function makePipeableMode(): PipeableMode {
  return strictMembers<PipeableMode>({
    ...pipeable(Mode),
    apply,
    compile(expression, context) {
      const actions = readUnambiguous(expression);
      return Array.isArray(actions) ? right(apply(expression, context)) : left(modeError(actions, expression));
    },
    replace: dataLast(Mode.replace),
    MonoidChange: { empty: (mode) => mode, concat: (first, second) => (mode) => second(first(mode)) },
  });
}

/**
 * `Mode` for `pipe`, with chmod expressions as a monoid of `Mode => Mode`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { concatAll } from "fp-ts/lib/Monoid.js";
 * import { Mode } from "modebits";
 * import { pipeableMode as M } from "modebits/fp";
 *
 * const harden = concatAll(M.MonoidChange)([M.apply("g=u"), M.apply("go-w"), M.remove("setuid")]);
 * assert.equal(harden(Mode.parse("4702")), 0o750);
 * ```
 */
export const pipeableMode: PipeableMode = /* @__PURE__ */ makePipeableMode();
