export * from "../orm/mongodb/mod.ts";
