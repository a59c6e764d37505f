import { type Definition, defineBuiltIn, type FlagsOf } from "../flags/index.ts";

/**
 * What one class of user may do: `read` 4, `write` 2, `execute` 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Mode, Rights } from "modebits";
 *
 * assert.equal(Rights.format(Mode.group(Mode.parse("754"))), "r-x");
 * ```
 */
export const Rights: Definition<"read" | "write" | "execute", "Rights"> = /* @__PURE__ */ defineBuiltIn("Rights", [
  ["read", 4, "Read", "r"],
  ["write", 2, "Write", "w"],
  ["execute", 1, "Execute", "x"],
]);

/** One octal digit of a mode. */
export type Rights = FlagsOf<typeof Rights>;

/**
 * A mode's leading digit: `setuid` 4, `setgid` 2, `sticky` 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Mode, Special } from "modebits";
 *
 * assert.deepEqual(Special.toNames(Mode.special(Mode.parse("1777"))), ["sticky"]);
 * ```
 */
export const Special: Definition<"setuid" | "setgid" | "sticky", "Special"> = /* @__PURE__ */ defineBuiltIn("Special", [
  ["setuid", 4, "Setuid", "s"],
  ["setgid", 2, "Setgid", "s"],
  ["sticky", 1, "Sticky", "t"],
]);

/** A set of {@linkcode Special} bits. */
export type Special = FlagsOf<typeof Special>;

/** The parts of a mode that `Mode.replace` can replace. */
export interface ModeParts {
  /** The owner's rights. */
  readonly user?: Rights | undefined;
  /** The group's rights. */
  readonly group?: Rights | undefined;
  /** Everyone else's rights. */
  readonly other?: Rights | undefined;
  /** The setuid, setgid and sticky bits. */
  readonly special?: Special | undefined;
}
