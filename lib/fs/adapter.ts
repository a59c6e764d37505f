/** A path as an adapter sees it: bytes only where it is not UTF-8. */
export type SystemPath = string | Uint8Array;

/** The part of `stat` that is used. Node's `Stats` and `Deno.FileInfo` both fit. */
export interface FileStat {
  /** The whole `st_mode`. */
  readonly mode: number | null;
  /** The owner. */
  readonly uid: number | null;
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

/** A runtime's system calls. Each throws an error with a POSIX `code` on failure. */
export interface Adapter {
  /** `stat`, or `lstat` unless `follow`. */
  stat(path: SystemPath, follow: boolean): Promise<FileStat>;
  /** As `stat`. */
  statSync(path: SystemPath, follow: boolean): FileStat;
  /** `chmod`. */
  chmod(path: SystemPath, mode: number): Promise<void>;
  /** As `chmod`. */
  chmodSync(path: SystemPath, mode: number): void;
  /** The process's umask. */
  umask(): number;
  /** A directory's names, without `.` and `..`. */
  listSync(path: SystemPath): Iterable<SystemPath>;
  /** As `listSync`. Only for a runtime whose `listSync` cannot read a little at a time. */
  list?(path: SystemPath): Promise<Iterable<SystemPath>>;
  /** `realpath`. */
  realPathSync(path: SystemPath): SystemPath;
  /** Descriptors, where the platform and the permissions allow them. */
  descriptors?(): Descriptors | undefined;
}
