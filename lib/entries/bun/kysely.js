export * from "../kysely";
