export * from "../fs";
