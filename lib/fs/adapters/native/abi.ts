// The constants and structure offsets of Linux's system calls. A test has the C compiler check each against the
// system's headers, for both architectures.

export const CONSTANTS = {
  __NR_fchmodat2: 452,
  AT_FDCWD: -100,
  AT_SYMLINK_NOFOLLOW: 0x100,
  AT_NO_AUTOMOUNT: 0x800,
  AT_EMPTY_PATH: 0x1000,
  O_RDONLY: 0,
  O_NOCTTY: 0o400,
  O_NONBLOCK: 0o4000,
  O_CLOEXEC: 0o2000000,
  O_PATH: 0o10000000,
  STATX_TYPE: 0x1,
  STATX_MODE: 0x2,
  STATX_NLINK: 0x4,
  STATX_UID: 0x8,
  STATX_GID: 0x10,
  STATX_INO: 0x100,
  EBADF: 9,
  ENODATA: 61,
  ENOTSUP: 95,
  DT_REG: 8,
  ACL_USER: 0x2,
  ACL_GROUP_OBJ: 0x4,
  ACL_GROUP: 0x8,
} as const;

/** By `process.arch`. Both are little-endian. */
export const BY_ARCHITECTURE = {
  x64: { O_DIRECTORY: 0o200000, O_NOFOLLOW: 0o400000 },
  arm64: { O_DIRECTORY: 0o40000, O_NOFOLLOW: 0o100000 },
} as const;

/** The offsets of the fields that are read, by structure. */
export const OFFSETS = {
  statx: { stx_nlink: 16, stx_uid: 20, stx_gid: 24, stx_mode: 28, stx_ino: 32, stx_dev_major: 136, stx_dev_minor: 140 },
  dirent64: { d_reclen: 16, d_type: 18, d_name: 19 },
  posix_acl_xattr_entry: { e_tag: 0, e_perm: 2, e_id: 4 },
} as const;

export const SIZES = { statx: 256, posix_acl_xattr_header: 4, posix_acl_xattr_entry: 8 } as const;
