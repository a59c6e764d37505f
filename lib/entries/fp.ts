export * from "../fp/mod.ts";
