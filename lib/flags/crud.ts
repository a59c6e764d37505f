import { defineFlags } from "./define.ts";
import type { Definition, FlagsOf } from "./types.ts";

/**
 * Ready-made permissions: `read` 1, `create` 2, `update` 4, `destroy` 8.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Crud } from "modebits";
 *
 * assert.equal(Crud.set(Crud.fromBits("0"), { update: true, destroy: true }), 12);
 * ```
 */
export const Crud: Definition<"read" | "create" | "update" | "destroy", "Crud"> = /* @__PURE__ */ defineFlags(
  ["read", "create", "update", "destroy"],
  { name: "Crud" },
);

/** A set of {@linkcode Crud} permissions. */
export type Crud = FlagsOf<typeof Crud>;
