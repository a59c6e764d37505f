export * from "../sql/mod.ts";
