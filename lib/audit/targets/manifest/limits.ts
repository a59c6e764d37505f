// What a restore reads, and so what a save may write.

export const MANIFEST_MEBIBYTES = 256;

/** Four times Linux's PATH_MAX. Without a limit, a few bytes a line could spell paths that fill the memory. */
export const LONGEST_PATH = 16_384;
