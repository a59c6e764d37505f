export * from "../flags/mini/mod.ts";
