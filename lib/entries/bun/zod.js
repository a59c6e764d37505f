export * from "../zod";
