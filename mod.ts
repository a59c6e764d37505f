/**
 * Named bit flags and POSIX file modes, as branded integers with pure operators.
 * This entry point has no dependency and needs no permission.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { defineFlags, Mode } from "modebits";
 *
 * const Role = defineFlags(["writer", "publisher", "editor"]);
 * assert.equal(Role.has(Role.of("writer", "editor"), "editor"), true);
 * assert.equal(Mode.format(Mode.parse("4755")), "rwsr-xr-x");
 * ```
 *
 * @module
 */

export { defineBigFields, defineFields, type FieldsOptions } from "./lib/fields/define.ts";
export type { AnyFields, FieldSpec, Fields, FieldsOf, FieldsSpec, Packed } from "./lib/fields/types.ts";
export { Crud } from "./lib/flags/crud.ts";
export { defineBigFlags, defineFlags } from "./lib/flags/define.ts";
export { bigFlagsFromEnum, flagsFromEnum, type Member } from "./lib/flags/enum.ts";
export { defineHierarchy, type Hierarchy, type HierarchyMembers, type Implications } from "./lib/flags/hierarchy.ts";
export type { ChangeOptions, OfferOptions } from "./lib/flags/input/allowed.ts";
export { type FormInput, fromForm, toForm } from "./lib/flags/input/form.ts";
export type { FlagPatch } from "./lib/flags/input/patch.ts";
export { schemaOf } from "./lib/flags/input/schema.ts";
export type { Schema, SchemaIssue } from "./lib/flags/input/standard.ts";
export { assertLayout, compareLayouts, type LayoutChange } from "./lib/flags/layout/compare.ts";
export { type Layout, layoutOf } from "./lib/flags/layout/layout.ts";
export { type RemapOptions, remap } from "./lib/flags/layout/remap.ts";
export { applyOverrides, explainOverrides, type OverrideExplanation } from "./lib/flags/overrides/apply.ts";
export type { Override, OverrideOptions } from "./lib/flags/overrides/read.ts";
export type { DefineOptions, FlagSpec } from "./lib/flags/table/spec.ts";
export type {
  AnyDefinition,
  BitsOptions,
  Definition,
  Flags,
  FlagsOf,
  Input,
  NameOf,
  Patch,
  ReadOptions,
  TextStyle,
} from "./lib/flags/types.ts";
export { type ErrorCode, ModebitsError } from "./lib/internal/error.ts";
export type { ApplyContext } from "./lib/mode/chmod/apply.ts";
export { Mode, type ModeDefinition, type ModeName, type NotDecimal } from "./lib/mode/mode.ts";
export type { ModeStyle } from "./lib/mode/notation/notation.ts";
export type { ModeParts } from "./lib/mode/parts.ts";
export { Rights, Special } from "./lib/mode/parts.ts";
export { modeSchema } from "./lib/mode/schema.ts";
export type { FileType, StatLike } from "./lib/mode/stat.ts";
