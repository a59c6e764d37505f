export * from "../../fp/fs";
