export * from "../fp";
