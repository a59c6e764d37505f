// The groups of bits in a mode, and in a whole `st_mode`.

/** All twelve bits of a mode. */
export const MODE_BITS = 0o7777;
/** Read, write and execute, for everyone. */
export const RIGHTS_BITS = 0o777;
/** Setuid, setgid and sticky. */
export const SPECIAL_BITS = 0o7000;
export const SET_ID_BITS = 0o6000;
export const SETGID_BIT = 0o2000;
export const STICKY_BIT = 0o1000;
export const EXECUTE_BITS = 0o111;
export const OWNER_READ = 0o400;
export const OWNER_EXECUTE = 0o100;
export const OTHERS_READ = 0o004;
export const OTHERS_WRITE = 0o002;
export const READ_BITS = 0o444;
export const WRITE_BITS = 0o222;
export const OTHERS_BITS = 0o007;
export const GROUP_AND_OTHERS_BITS = 0o077;
/** The bits of an `st_mode` that give the file's type. */
export const TYPE_BITS = 0o170000;

/** The execute bit of each class that can read. */
export function executeOfReaders(mode: number): number {
  return (mode & READ_BITS) >> 2;
}

/** The execute bit of each class that can write. */
export function executeOfWriters(mode: number): number {
  return (mode & WRITE_BITS) >> 1;
}

/**
 * Common modes, as they look when the `0o` is forgotten. Modes such as 500 or 400 cannot be listed: below 512, a
 * decimal slip is also an ordinary mode (500 is `0o764`).
 */
export const COMMON_MODES = [600, 640, 644, 660, 664, 666, 700, 711, 744, 750, 755, 770, 775, 777] as const;

export function isCommonMode(digits: string): boolean {
  return COMMON_MODES.some((mode) => `${mode}` === digits);
}
