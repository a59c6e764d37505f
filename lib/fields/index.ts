// What lib/fields offers to the other folders.
export type { AnyFields, FieldsOf } from "./types.ts";
