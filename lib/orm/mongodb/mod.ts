/**
 * Filter and update documents for flags in one integer field of MongoDB. It needs no driver.
 *
 * @module
 */
export { type FieldOptions, type FlagField, flagField } from "./field.ts";
