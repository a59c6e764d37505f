export * from "../../fp/fs.ts";
