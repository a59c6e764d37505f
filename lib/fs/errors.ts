import { printable } from "../internal/quote.ts";

/** A failed system call, in the same shape on every runtime. The runtime's own error is its `cause`. */
export interface FileError extends Error {
  /** The POSIX code, such as `"ENOENT"`. */
  readonly code: string;
  /** The path as it was given, with the entry's place in the tree appended. */
  readonly path: string;
}

/** The C library's words, which the command must print and which no two runtimes share. */
const REASONS: Record<string, string> = {
  EACCES: "Permission denied",
  EILSEQ: "Invalid or incomplete multibyte or wide character",
  EINVAL: "Invalid argument",
  EIO: "Input/output error",
  ELOOP: "Too many levels of symbolic links",
  EMFILE: "Too many open files",
  ENAMETOOLONG: "File name too long",
  ENOENT: "No such file or directory",
  ENOSPC: "No space left on device",
  ENOTDIR: "Not a directory",
  ENOTSUP: "Operation not supported",
  EPERM: "Operation not permitted",
  EROFS: "Read-only file system",
};

/** A failure that the library finds itself. Its `reason` says more than its code does. */
export function fault(code: string, reason: string): Error {
  return Object.assign(new Error(reason), { code, reason });
}

/** The POSIX code of what an adapter threw. Anything else is a bug, and is thrown on. */
export function codeOf(cause: unknown): string {
  const { code, name, message } = Object(cause);
  // Deno's sandbox refuses these two before any system call is made.
  if (name === "NotCapable") return "EACCES";
  if (message === "Empty path is not allowed") return "ENOENT";
  if (typeof code !== "string") throw cause;
  return code;
}

/** Why a call failed, in a few words. */
export function reasonOf(cause: unknown): string {
  const { reason, name, message } = Object(cause);
  return printable(reason ?? (name === "NotCapable" ? undefined : REASONS[codeOf(cause)]) ?? message);
}

/** What an adapter threw, as a {@linkcode FileError}. `action` completes "Cannot …". */
export function fileError(action: string, path: string, cause: unknown, advice = ""): FileError {
  const code = codeOf(cause);
  // The end of a long path says more than its start.
  const shown = printable(JSON.stringify(path.length > 200 ? `…${path.slice(-200)}` : path));
  const error = new Error(`Cannot ${action} ${shown}: ${reasonOf(cause)} (${code})${advice}`, { cause });
  return Object.assign(error, { code, path });
}
