export * from "../cli";
