import { quotePath } from "../fs/mod.ts";

/** A test keeps this equal to the versions in package.json and deno.json. */
export const VERSION = "modebits 0.4.0";

/** A fault that ends the command before it starts work. */
export class UsageError extends Error {}

/** Ends the command with its message as the output, for --help and --version. */
export class InfoRequest extends Error {
  override readonly name = "InfoRequest";
}

/** It goes by the name, since in the build the commands have their own copies of the class. */
export function isInfoRequest(error: unknown): error is InfoRequest {
  return error instanceof Error && error.name === "InfoRequest";
}

/** An argument, as an error shows it. */
export function quote(argument: string): string {
  return quotePath(argument, "always");
}
