// What lib/sql offers to the ORM modules.
export type { DialectName } from "./dialects.ts";
export { defaultOf, type Expressions, makeExpressions, patchBits, type WithInput } from "./expressions.ts";
export { type DialectOptions, STORAGE_OPTIONS, type StorageOptions } from "./storage/shape.ts";
export { bitsToStore, makeStorage } from "./storage/storage.ts";
export { type Mark, makeTemplate, type Operand, type Template, templateWithInput } from "./template.ts";
