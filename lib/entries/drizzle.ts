export * from "../orm/drizzle/mod.ts";
