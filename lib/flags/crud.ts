import { defineBuiltIn } from "./core.ts";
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
export const Crud: Definition<"read" | "create" | "update" | "destroy", "Crud"> = /* @__PURE__ */ defineBuiltIn(
  "Crud",
  [
    ["read", 1, "Read"],
    ["create", 2, "Create"],
    ["update", 4, "Update"],
    ["destroy", 8, "Destroy"],
  ],
);

/** A set of {@linkcode Crud} permissions. */
export type Crud = FlagsOf<typeof Crud>;
