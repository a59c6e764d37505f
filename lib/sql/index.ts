// What lib/sql offers to the ORM modules.
export type { DialectName } from "./dialects.ts";
export { defaultOf, type Expressions, expressionsOf, patchBits, type WithInput } from "./expressions.ts";
export { type DialectOptions, STORAGE_OPTIONS, type StorageOptions } from "./storage/shape.ts";
export { bitsToStore, storageOf } from "./storage/storage.ts";
export { type Mark, type Operand, type Template, templateOf, templateWithInput } from "./template.ts";
