export * from "../mini";
