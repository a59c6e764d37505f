export * from "../rules";
