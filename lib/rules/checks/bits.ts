// The bits that the checks speak of.

export const OWNER_READ = 0o400;
export const OWNER_EXECUTE = 0o100;
export const OTHERS_READ = 0o004;
export const OTHERS_WRITE = 0o002;
export const READ_BITS = 0o444;
export const WRITE_BITS = 0o222;
export const OTHERS_BITS = 0o007;
export const GROUP_AND_OTHERS_BITS = 0o077;

/** The execute bit of each class that can read. */
export function executeOfReaders(mode: number): number {
  return (mode & READ_BITS) >> 2;
}

/** The execute bit of each class that can write. */
export function executeOfWriters(mode: number): number {
  return (mode & WRITE_BITS) >> 1;
}
