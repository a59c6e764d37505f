export * from "../zod/mod.ts";
