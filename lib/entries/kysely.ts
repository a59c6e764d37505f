export * from "../orm/kysely.ts";
