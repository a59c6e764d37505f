export * from "../mod";
