import { Module } from "node:module";
import process from "node:process";

/** Loads one of the runtime's own modules when it is needed. Importing it would slow the start of the jobs that never use it. */
export function loadBuiltin<Exports>(name: string): Exports {
  // Node 22.0 to 22.2 lack `getBuiltinModule`. To `require` a built-in, any absolute path will do as the base.
  return (process.getBuiltinModule ?? Module.createRequire("/"))(name) as Exports;
}
