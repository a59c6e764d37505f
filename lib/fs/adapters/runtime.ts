import { RUNTIME } from "../../internal/runtime.ts";
import type { Adapter } from "../adapter.ts";
import { bunAdapter } from "./bun.ts";
import { denoAdapter } from "./deno.ts";
import { nodeAdapter } from "./node.ts";

/** The runtime's original calls. They stay as they are even if a program changes `defaultAdapter`. */
export const runtimeAdapter: Adapter = { deno: denoAdapter, bun: bunAdapter, node: nodeAdapter }[RUNTIME];

/**
 * The adapter for the runtime that is running, which every function uses by default. Spread it to make another.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defaultAdapter, umask } from "modebits/fs";
 *
 * assert.equal(umask({ adapter: { ...defaultAdapter, umask: () => 0o077 } }), 0o077);
 * ```
 */
export const defaultAdapter: Adapter = { ...runtimeAdapter };
