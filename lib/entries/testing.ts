export * from "../testing/mod.ts";
