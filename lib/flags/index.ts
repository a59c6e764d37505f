// What lib/flags offers to the other folders.
export { type Core, coreOf, defineBuiltIn, toCore, toDefinition } from "./core.ts";
export type { Hierarchy } from "./hierarchy.ts";
export { allowedFlagsOf, type OfferOptions } from "./input/allowed.ts";
export { BITS_OPTIONS, type Policy, policyOf } from "./input/bits.ts";
export { readInteger, readWithOptions } from "./input/integer.ts";
export { schemaOf } from "./input/schema.ts";
export { type Schema, toSchema } from "./input/standard.ts";
export { chooseWireForm, type SchemaOptions, type Validated, type Wire, type WireChoice } from "./input/wire.ts";
export { describeIntegerIssue, type FlagIssue, type IntegerIssue, type Reading } from "./issues.ts";
export { type Layout, type Masks, masksOf } from "./layout/layout.ts";
export { planRemap, type RemapOptions } from "./layout/remap.ts";
export {
  checkFlag,
  checkOverrides,
  type Layer,
  type Override,
  type OverrideOptions,
  readBypass,
  readOverride,
} from "./overrides/read.ts";
export { makeRanking, type Ranking } from "./ranking.ts";
export { type Arithmetic, bigints, MAX_BITS, numbers } from "./table/arithmetic.ts";
export { builtInTable } from "./table/built-in.ts";
export { checkMask, checkWhole, definitionError, widthError } from "./table/checks.ts";
export { hasSeveralBits, lowestBit, toNatural, unionOf } from "./table/masks.ts";
export type { WithKnownKeys } from "./table/spec.ts";
export { type Rank, toTable } from "./table/table.ts";
export type {
  AnyDefinition,
  BitsOptions,
  Definition,
  Flags,
  FlagsOf,
  Input,
  NameOf,
  Operators,
  Patch,
  ReadOptions,
} from "./types.ts";
