// A walk goes on after a failure. Its failures go to `onError`, or are thrown together at the end.
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { errorCode, type FileError, fileError, withoutStack } from "../errors.ts";
import type { WalkFailure } from "../walk/failure.ts";

const ACTIONS: Record<WalkFailure["stage"], string> = {
  access: "access",
  resolve: "access",
  root: "access",
  list: "read the directory",
  read: "read the start of",
  write: "change the mode of",
  chown: "change the owners of",
};

const LOCKED_OUT =
  "; the change took away the directory's read or search permission:" +
  " give directories their own with { files, directories }, or use X";

/**
 * How many failures keep their stack and their cause. Those take over 2 kB each, and more of them would tell nothing
 * new.
 */
const MOST_WITH_STACKS = 1000;

export class ErrorCollector {
  /** How many failures there have been. */
  count = 0;
  readonly #errors: FileError[] = [];
  readonly #onError: ((error: FileError) => void) | undefined;

  constructor(onError: ((error: FileError) => void) | undefined) {
    this.#onError = onError;
  }

  /** Takes a failure of the walk. */
  readonly add = ({ stage, path, relativePath, depth, cause, lockedOut, hasVanished }: WalkFailure): void => {
    if (stage === "root" && depth === 0) {
      const message = `Will not walk ${show(path)}, the root of the file system, without { preserveRoot: false }`;
      fail("PRESERVED_ROOT", message, path);
    }
    if (hasVanished) return;
    const advice = lockedOut && errorCode(cause) === "EACCES" ? LOCKED_OUT : "";
    this.addError(fileError(ACTIONS[stage], path, cause, advice), relativePath);
  };

  addError(failure: FileError, relativePath: string): void {
    const error = Object.assign(failure, { relativePath });
    this.count++;
    if (this.#onError) this.#onError(error);
    else this.#errors.push(this.#errors.length < MOST_WITH_STACKS ? error : withoutStack(error));
  }

  /** `result`, or if anything failed an error that carries it. */
  settle<Result extends object>(result: Result): Result {
    const errors = this.#errors;
    const [first] = errors;
    if (!first) return result;
    const more = errors.length > 1 ? `; and ${errors.length - 1} more failed` : "";
    throw Object.assign(
      new AggregateError(errors, first.message + more),
      { code: first.code, path: first.path },
      result,
    );
  }
}
