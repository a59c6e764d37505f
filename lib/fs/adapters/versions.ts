// The oldest runtimes on which files are read and written. `npm test -- oldest` runs each.
import process from "node:process";
import { RUNTIME } from "../../internal/runtime.ts";
import { isOlder } from "../../internal/versions.ts";

// Before 2.4.3, Deno does not say where a gzip stream ends.
const LEAST = { node: ["Node", "20.19"], bun: ["Bun", "1.2"], deno: ["Deno", "2.4.3"] } as const;

/** Whether this runtime's version is below `version`. */
export function isRuntimeOlder(version: string): boolean {
  return isOlder(process.versions[RUNTIME] ?? "0", version);
}

/** Why this runtime is refused, if it is. */
export function findRuntimeRefusal(): string | undefined {
  const [name, least] = LEAST[RUNTIME];
  return isRuntimeOlder(least)
    ? `${name} ${process.versions[RUNTIME] ?? 1} is too old: use ${least} or later`
    : undefined;
}
