export * from "../mongodb";
