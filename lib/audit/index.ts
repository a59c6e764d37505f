// What lib/audit offers to the command `chmod`. The other commands use only mod.ts.
export { findSlipsIn } from "./warnings/about-rules.ts";
