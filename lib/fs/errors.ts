import { ModebitsError } from "../internal/error.ts";
import { printable } from "../internal/quote.ts";
import { loadBuiltin } from "./adapters/builtins.ts";

/** A failed system call, in the same shape on every runtime. The runtime's own error is its `cause`. */
export interface FileError extends Error {
  /** The POSIX code, such as `"ENOENT"`. */
  readonly code: string;
  /** The path as it was given, with the entry's place in the tree appended. */
  readonly path: string;
  /** For an entry of a tree, a repository or an archive: its place there, with `/` between names. */
  readonly relativePath?: string;
}

/** The class of every {@linkcode FileError} that the library makes, by which `isFileError` knows one. */
class CallFailure extends Error {}

/**
 * The C library's message for each error code. The command must print these as GNU's does, and each runtime words them
 * differently.
 */
const REASONS: Record<string, string> = {
  EACCES: "Permission denied",
  EBADF: "Bad file descriptor",
  EDQUOT: "Disk quota exceeded",
  EILSEQ: "Invalid or incomplete multibyte or wide character",
  EINVAL: "Invalid argument",
  EIO: "Input/output error",
  EISDIR: "Is a directory",
  ELOOP: "Too many levels of symbolic links",
  EMFILE: "Too many open files",
  ENAMETOOLONG: "File name too long",
  ENOENT: "No such file or directory",
  ENOSPC: "No space left on device",
  ENOTCONN: "Transport endpoint is not connected",
  ENOTDIR: "Not a directory",
  ENOTSUP: "Operation not supported",
  EPERM: "Operation not permitted",
  EROFS: "Read-only file system",
  ESTALE: "Stale file handle",
};

/** A failure that the library finds itself. Its `reason` says more than its code does. */
export function systemError(code: string, reason: string): Error {
  return Object.assign(new Error(reason), { code, reason });
}

/** The name of an `errno`. */
export function errnoName(errno: number): string {
  const { constants } = loadBuiltin<typeof import("node:os")>("node:os");
  // Linux has a second name for this one.
  if (errno === constants.errno.ENOTSUP) return "ENOTSUP";
  return Object.entries(constants.errno).find(([, known]) => known === errno)?.[0] ?? "UNKNOWN";
}

/** Whether Deno's or Node's permissions refused a call before it was made. */
function isSandboxRefusal({ name, code }: Record<string, unknown>): boolean {
  return name === "NotCapable" || code === "ERR_ACCESS_DENIED";
}

function findCode(cause: unknown): string | undefined {
  const { code, errno, message } = Object(cause);
  if (isSandboxRefusal(Object(cause))) return "EACCES";
  if (message === "Empty path is not allowed") return "ENOENT";
  if (typeof code === "string" && /^E[A-Z\d]+$/.test(code)) return code;
  // For the rarer errors each runtime has only the number, and Deno only in its message.
  const number = Math.abs(errno ?? /\(os error (\d+)\)/.exec(message)?.[1]);
  if (number > 0) return errnoName(number);
  return typeof code !== "string" || code.startsWith("ERR_") || cause instanceof ModebitsError ? undefined : code;
}

/** The POSIX code of what an adapter threw. Anything else is a bug or bad input, and is thrown on. */
export function errorCode(cause: unknown): string {
  const code = findCode(cause);
  if (code === undefined) throw cause;
  return code;
}

/**
 * Throws `cause` unless it is a failed system call. It is for a caller that can go on after such a failure, but must
 * not hide a bug or bad input.
 */
export function throwIfBug(cause: unknown): void {
  if (findCode(cause) === undefined) throw cause;
}

/** Why a call failed, in a few words. */
export function describeError(cause: unknown): string {
  const { reason, message } = Object(cause);
  return printable(reason ?? (isSandboxRefusal(Object(cause)) ? undefined : REASONS[errorCode(cause)]) ?? `${message}`);
}

/** A path for a message. The end of a long one says more than its start. */
export function showPath(path: string): string {
  return printable(JSON.stringify(path.length > 200 ? `…${path.slice(-200)}` : path));
}

/** What an adapter threw, as a {@linkcode FileError}. `action` completes "Cannot …". */
export function fileError(action: string, path: string, cause: unknown, advice = ""): FileError {
  const code = errorCode(cause);
  const error = new CallFailure(`Cannot ${action} ${showPath(path)}: ${describeError(cause)} (${code})${advice}`, {
    cause,
  });
  return Object.assign(error, { code, path });
}

/** The same error without its stack and its cause, which take most of its memory. */
export function withoutStack(error: FileError): FileError {
  return Object.assign(Object.create(CallFailure.prototype), { message: error.message }, error);
}

/** Whether `error` is a failed call, or the failed calls of a walk. */
export function isFileError(error: unknown): error is FileError {
  return (error instanceof AggregateError ? error.errors[0] : error) instanceof CallFailure;
}

/** Waits for a system call, and words its failure. `action` completes "Cannot …". */
export async function attempt<Result>(action: string, path: string, call: Promise<Result>): Promise<Result> {
  try {
    return await call;
  } catch (cause) {
    throw fileError(action, path, cause);
  }
}
