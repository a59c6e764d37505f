/** A test keeps this equal to the versions in package.json and deno.json. */
export const VERSION = "modebits 0.2.0";

/** A fault that ends the command before it starts work. */
export class UsageError extends Error {}

/** Ends the command with its message as the output, for --help and --version. */
export class InfoRequest extends Error {}
