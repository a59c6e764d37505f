// What lib/sql offers to the ORM modules.
export type { DialectName } from "./dialects/find.ts";
export { defaultOf, type Expressions, makeExpressions, type WriteWithInput } from "./expressions.ts";
export { type ColumnPlace, type GeneratedOptions, generatedColumn } from "./indexes.ts";
export type { WithInput } from "./inputs.ts";
export { needsOf, type Plan, planRevoke, planSet, type Ranks, ranksOf } from "./ranks.ts";
export { readRecipe, templateOfRecipe } from "./recipe.ts";
export { type DialectOptions, STORAGE_OPTIONS, type StorageOptions } from "./storage/options.ts";
export { bitsToStore, makeStorage } from "./storage/storage.ts";
export {
  type Mark,
  makeTemplate,
  type Operand,
  type Recipe,
  type Template,
  templateWithInput,
  toTemplate,
  type Write,
} from "./template.ts";
