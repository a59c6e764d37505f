import { defaultAdapter } from "modebits/fs";

/** The `adapter` option for each walk. With none, Bun and Deno make native calls; an adapter that is given is never bypassed. */
export const WALKS = { default: undefined, portable: defaultAdapter };

/** Each function on each walk, as `[title, asyncFunction]`. Its options are the argument at `position`. */
export function formsOf(functions, position = 2) {
  return Object.entries(functions).flatMap(([name, call]) =>
    Object.entries(WALKS).map(([walk, adapter]) => [
      `${name} (${walk})`,
      async (...args) => await call(...args.slice(0, position), { adapter, ...args[position] }),
    ]),
  );
}
