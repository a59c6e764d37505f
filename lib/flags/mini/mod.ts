/**
 * A small `defineFlags` with only the everyday operators, for browsers. Its values and their types are those of the full
 * one, so moving to that changes only the import.
 *
 * @module
 */
export type { Flags, FlagsOf, Input, NameOf } from "../types.ts";
export { type Definition, defineFlags } from "./define.ts";
