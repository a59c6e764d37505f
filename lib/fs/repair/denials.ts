// A job with no right to change owners fails for every entry, and for the directories above them. This counts those failures,
// so that they can be reported as one.
import { errorCode } from "../errors.ts";

/** `EINVAL` is for an id that a container does not have. */
const DENIED = ["EPERM", "EINVAL"];

export class Denials {
  #first: { readonly path: string; readonly cause: unknown } | undefined;
  #others = 0;

  /** Takes the failure of a chown. True says that it has been counted here, so the caller must not report it. */
  takeChown(path: string, cause: unknown): boolean {
    if (!DENIED.includes(errorCode(cause))) return this.takeCancelled(cause);
    if (this.#first) this.#others++;
    else this.#first = { path, cause };
    return true;
  }

  /** As `takeChown`, for any other failure. It counts only a write that was cancelled after a chown had been denied. */
  takeCancelled(cause: unknown): boolean {
    if (!this.#first || errorCode(cause) !== "ECANCELED") return false;
    this.#others++;
    return true;
  }

  report(fail: (path: string, cause: unknown, advice: string) => void): void {
    if (!this.#first) return;
    const more = this.#others === 1 ? "1 more entry is" : `${this.#others} more entries are`;
    fail(this.#first.path, this.#first.cause, this.#others > 0 ? `; ${more} not fixed either` : "");
  }
}
