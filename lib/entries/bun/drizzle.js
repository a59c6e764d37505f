export * from "../drizzle";
