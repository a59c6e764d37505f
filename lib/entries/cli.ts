export * from "../cli/mod.ts";
