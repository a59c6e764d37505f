export * from "../sql";
