/** A path as an adapter sees it: bytes only where it is not UTF-8. */
export type SystemPath = string | Uint8Array;

/** The part of `stat` that is used. Node's `Stats` and `Deno.FileInfo` both fit. */
export interface FileStat {
  /** The whole `st_mode`. */
  readonly mode: number | null;
  /** The owner. */
  readonly uid: number | null;
  /** The group. */
  readonly gid?: number | null | undefined;
  /** How many names it has. */
  readonly nlink?: number | null | undefined;
  /** The device. */
  readonly dev: number | null;
  /** The inode. */
  readonly ino: number | null;
}

/** Linux's `O_PATH` descriptors, which stay with a file whatever happens to its name. */
export interface Descriptors {
  /** The caller's effective user. */
  readonly user: number;
  /** Opens `path` without reading it; unless `follow`, a symlink is opened itself. */
  open(path: SystemPath, follow: boolean): number;
  /** A path that leads to the descriptor's very file. */
  pathOf(descriptor: number): string;
  /** `fstat`. */
  stat(descriptor: number): FileStat;
  /** `close`. */
  close(descriptor: number): void;
}

/** One entry of a POSIX ACL. The owner's, others' and the mask are in the file's mode. */
export interface AclEntry {
  /** Whom it is for. */
  readonly kind: "user" | "group" | "owning-group";
  /** The user or the group; 0 for the owning group. */
  readonly id: number;
  /** Read 4, write 2, execute 1. */
  readonly rights: number;
}

/** A runtime's system calls. Each throws an error with a POSIX `code` on failure. */
export interface Adapter {
  /** `stat`, or `lstat` unless `follow`. */
  stat(path: SystemPath, follow: boolean): Promise<FileStat>;
  /** The synchronous form of `stat`. */
  statSync(path: SystemPath, follow: boolean): FileStat;
  /** `chmod`. */
  chmod(path: SystemPath, mode: number): Promise<void>;
  /** The synchronous form of `chmod`. */
  chmodSync(path: SystemPath, mode: number): void;
  /** `chown`. Only rules or a manifest with owners need it. */
  chownSync?(path: SystemPath, uid: number, gid: number): void;
  /** The process's umask. */
  umask(): number;
  /** A directory's names, without `.` and `..`. */
  listSync(path: SystemPath): Iterable<SystemPath>;
  /**
   * The asynchronous form of `listSync`. It is needed only on a runtime whose `listSync` cannot read a little at a
   * time.
   */
  list?(path: SystemPath): Promise<Iterable<SystemPath>>;
  /** `realpath`. */
  realPathSync(path: SystemPath): SystemPath;
  /** Descriptors, where the platform and the permissions allow them. */
  descriptors?(): Descriptors | undefined;
  /** As `process.platform`. On `"win32"` a file has no mode but a read-only flag. */
  readonly platform?: string | undefined;
  /** `fstat`, for an open file. */
  fstatSync?(descriptor: number): FileStat;
  /** `fchmod`, for an open file. */
  fchmodSync?(descriptor: number, mode: number): void;
  /** The exact inode number of the file at `path`, for when it is too large for a JavaScript number. */
  inodeSync?(path: SystemPath): bigint;
  /** Up to `length` bytes of a regular file, from `position` on. */
  readAtSync?(path: SystemPath, position: number, length: number): Uint8Array;
  /** `readlink`. */
  readLinkSync?(path: SystemPath): SystemPath;
  /** Each path's ACL, which is empty if it has none; or `undefined` if ACLs cannot be read. */
  aclsSync?(paths: readonly SystemPath[]): (readonly AclEntry[])[] | undefined;
}
