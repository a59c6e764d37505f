export * from "../audit/mod.ts";
