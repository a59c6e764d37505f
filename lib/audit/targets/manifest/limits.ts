// What a restore reads, and so what a save may write.

export const MANIFEST_MEBIBYTES = 256;

/** Four times Linux's PATH_MAX. */
export const LONGEST_PATH = 16_384;

/** A name without a slash lies in the directory entered last, so a few bytes a line could spell paths that fill the memory. */
export const ALL_PATHS_LENGTH: number = MANIFEST_MEBIBYTES * 2 ** 20;
