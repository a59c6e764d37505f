export * from "../testing";
