// Linux's calls relative to a directory's descriptor, as functions that throw as an adapter's do.
import { Buffer } from "node:buffer";
import process from "node:process";
import { lazy } from "../../../internal/memo.ts";
import { errnoName } from "../../errors.ts";
import { toBytes } from "../../path.ts";
import type { Stat } from "../../stat.ts";
import { BY_ARCHITECTURE, CONSTANTS as C, OFFSETS, SIZES } from "./abi.ts";
import { type Libc, mayCallLibc, openLibc } from "./libc.ts";

export interface NativeStat extends Stat {
  /** The lower half of the inode, which `ino` loses above 2^53. */
  readonly inoLow?: number;
}

type OpenFlags = (typeof BY_ARCHITECTURE)[keyof typeof BY_ARCHITECTURE];

const WANTED_FIELDS = C.STATX_TYPE | C.STATX_MODE | C.STATX_NLINK | C.STATX_UID | C.STATX_GID | C.STATX_INO;
/** Linux refuses a path of this many bytes or more. */
const PATH_MAX = 4096;

const MOST_TRIES = 4;

/** The names of extended attributes, as C strings. */
const ATTRIBUTES: Record<"acl" | "capabilities", Uint8Array> = {
  acl: /* @__PURE__ */ Buffer.from("system.posix_acl_access\0"),
  capabilities: /* @__PURE__ */ Buffer.from("security.capability\0"),
};

export class NativeCalls {
  readonly flags: OpenFlags;
  readonly #libc: Libc["functions"];
  /** A view of this thread's `errno`, which is its only element. */
  readonly #errno: Int32Array;
  // Every entry of a walk passes a name and a stat. They are in the C library's memory, which never moves, because a pointer
  // is several times cheaper to pass than a buffer is.
  readonly #namePointer: unknown;
  readonly #name: Uint8Array;
  readonly #statPointer: unknown;
  readonly #statFields: DataView;
  /** A buffer for the bytes that a call reads. The next such call overwrites them. */
  readonly #scratch = Buffer.alloc(65_536);
  readonly #scratchLength = BigInt(this.#scratch.length);

  constructor({ functions, memoryAt }: Libc, flags: OpenFlags) {
    this.flags = flags;
    this.#libc = functions;
    this.#errno = new Int32Array(memoryAt(functions.__errno_location(), Int32Array.BYTES_PER_ELEMENT));
    this.#namePointer = functions.malloc(BigInt(PATH_MAX + 1));
    this.#name = new Uint8Array(memoryAt(this.#namePointer, PATH_MAX + 1));
    this.#statPointer = functions.malloc(BigInt(SIZES.statx));
    this.#statFields = new DataView(memoryAt(this.#statPointer, SIZES.statx));
  }

  /** A pointer to a name as a C string. One that is too long is cut to a length that Linux still refuses. */
  #encode(name: string): unknown {
    const buffer = this.#name;
    let length = 0;
    // The usual name is in ASCII, and needs no allocation.
    for (; length < name.length && length < PATH_MAX && name.charCodeAt(length) < 0x80; length++) {
      buffer[length] = name.charCodeAt(length);
    }
    if (length < name.length) {
      const bytes = toBytes(name).subarray(0, PATH_MAX);
      buffer.set(bytes);
      length = bytes.length;
    }
    buffer[length] = 0;
    return this.#namePointer;
  }

  /**
   * Makes a call, and throws if it fails. It is made again if a signal interrupts it. It is also made again, a few times,
   * for `EAGAIN`: a runtime that waits for one of its own locks just after the call overwrites `errno` with that.
   */
  #call(syscall: string, call: () => number): number {
    for (let tries = 1; ; tries++) {
      const result = call();
      // Read before anything else can run, even if it is not needed.
      const errno = this.#errno[0] as number;
      if (result >= 0) return result;
      const code = errnoName(errno);
      if (code === "EINTR" || (code === "EAGAIN" && tries < MOST_TRIES)) continue;
      throw Object.assign(new Error(`${code}: ${syscall} failed`), { code, errno: -errno, syscall });
    }
  }

  open(directory: number, name: string, flags: number): number {
    return this.#call("openat", () => this.#libc.openat(directory, this.#encode(name), flags | C.O_CLOEXEC, 0));
  }

  close(descriptor: number): void {
    this.#libc.close(descriptor);
  }

  /**
   * The stat of `name`, without following a link. For the name "", it is the stat of the file that `directory` is open
   * on.
   */
  stat(directory: number, name: string): NativeStat {
    const flags = C.AT_SYMLINK_NOFOLLOW | C.AT_NO_AUTOMOUNT | C.AT_EMPTY_PATH;
    this.#call("statx", () => this.#libc.statx(directory, this.#encode(name), flags, WANTED_FIELDS, this.#statPointer));
    const fields = this.#statFields;
    const at = OFFSETS.statx;
    const inoLow = fields.getUint32(at.stx_ino, true);
    const inoHigh = fields.getUint32(at.stx_ino + 4, true);
    return {
      mode: fields.getUint16(at.stx_mode, true),
      uid: fields.getUint32(at.stx_uid, true),
      gid: fields.getUint32(at.stx_gid, true),
      nlink: fields.getUint32(at.stx_nlink, true),
      // The kernel's own packing, in which a minor number has 20 bits.
      dev: fields.getUint32(at.stx_dev_major, true) * 2 ** 20 + fields.getUint32(at.stx_dev_minor, true),
      ino: inoHigh * 2 ** 32 + inoLow,
      inoLow,
    };
  }

  /** Sets the mode of the file that `stat` would find. A link is refused with `ENOTSUP`. */
  chmod(directory: number, name: string, mode: number): void {
    const flags = C.AT_SYMLINK_NOFOLLOW | C.AT_EMPTY_PATH;
    this.#call("fchmodat2", () => this.#libc.syscall(C.__NR_fchmodat2, directory, this.#encode(name), mode, flags));
  }

  /** Sets the owners of the file that `stat` would find. For a link, that is the link itself. */
  chown(directory: number, name: string, uid: number, gid: number): void {
    const flags = C.AT_SYMLINK_NOFOLLOW | C.AT_EMPTY_PATH;
    this.#call("fchownat", () => this.#libc.fchownat(directory, this.#encode(name), uid, gid, flags));
  }

  /** The directory's next `dirent64` records; none at its end. */
  readDirectory(descriptor: number): Buffer {
    const length = this.#call("getdents64", () =>
      this.#libc.getdents64(descriptor, this.#scratch, this.#scratchLength),
    );
    return this.#scratch.subarray(0, length);
  }

  read(descriptor: number, position: number, length: number): Buffer {
    const count = this.#call("pread", () =>
      this.#libc.pread(descriptor, this.#scratch, BigInt(length), BigInt(position)),
    );
    return this.#scratch.subarray(0, count);
  }

  /** A link's target, as Latin-1. */
  readLink(path: string): string {
    const length = this.#call("readlink", () =>
      this.#libc.readlink(this.#encode(path), this.#scratch, this.#scratchLength),
    );
    return this.#scratch.toString("latin1", 0, length);
  }

  /**
   * An extended attribute's bytes, or `undefined` if the file lacks it or the file system has none. That is the usual case,
   * and throwing would take longer than the call.
   */
  readAttribute(path: string, name: keyof typeof ATTRIBUTES): Buffer | undefined {
    const read = (room: bigint): number =>
      this.#call("getxattr", () => {
        const result = this.#libc.getxattr(this.#encode(path), ATTRIBUTES[name], this.#scratch, room);
        return result < 0 && (this.#errno[0] === C.ENODATA || this.#errno[0] === C.ENOTSUP) ? 0 : result;
      });
    // Given a buffer, Linux first clears that much memory, which is slow. So ask with none, which gives only the length.
    return read(0n) > 0 ? this.#scratch.subarray(0, read(this.#scratchLength)) : undefined;
  }
}

/** Whether the kernel has every call and no filter refuses one. Each is tried on a descriptor that cannot exist. */
function areAllAnswered(calls: NativeCalls): boolean {
  const trials = [
    () => calls.open(-1, "x", C.O_PATH),
    () => calls.stat(-1, "x"),
    () => calls.chmod(-1, "x", 0),
    () => calls.readDirectory(-1),
  ];
  return trials.every((trial) => {
    try {
      trial();
      return false;
    } catch (error) {
      return (error as { errno?: number }).errno === -C.EBADF;
    }
  });
}

const loaded = /* @__PURE__ */ lazy((): { calls?: NativeCalls; areAllAnswered?: boolean } => {
  const flags = (BY_ARCHITECTURE as Record<string, OpenFlags>)[process.arch];
  const libc = flags && openLibc();
  const calls = libc && new NativeCalls(libc, flags);
  return calls ? { calls, areAllAnswered: areAllAnswered(calls) } : {};
});

/** The native calls, where the C library can be reached. The kernel may still lack the newer ones. */
export function libcCalls(): NativeCalls | undefined {
  return process.platform === "linux" && mayCallLibc() ? loaded().calls : undefined;
}

/** The native calls, where all of them work. */
export function nativeCalls(): NativeCalls | undefined {
  const calls = libcCalls();
  return calls && loaded().areAllAnswered ? calls : undefined;
}
