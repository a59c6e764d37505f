import type { Mode } from "../mode/index.ts";

/** An entry whose mode is not the one that it should have. */
export interface Difference {
  /** Relative to the root, with `/` between names; `""` for the root. */
  readonly path: string;
  /** The mode that it was found with. */
  readonly before: Mode;
  /** The mode that it should have. */
  readonly after: Mode;
  /** The indexes of the rules that selected it. */
  readonly rules: readonly number[];
}
