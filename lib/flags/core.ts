// What a definition is made of. The library's other parts reach it through the definition's one private property.
import { strictMembers } from "../internal/arguments.ts";
import { fail, type ModebitsError } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import { type BitsReader, makeBitsReader } from "./input/bits.ts";
import { type FlagIssue, flagError, type Reading } from "./issues.ts";
import { makeOperands, type Operands, type ValueGuard } from "./operators/operands.ts";
import { makeOperators } from "./operators/operators.ts";
import type { Ranking } from "./ranking.ts";
import { type BuiltInFlag, builtInTable } from "./table/built-in.ts";
import type { Table } from "./table/table.ts";
import { glyphsOf } from "./text/glyphs.ts";
import { type Text, textOf } from "./text/text.ts";
import type { BitsOptions, ReadOptions, TextStyle } from "./types.ts";

/** How a definition reads what comes from outside. `Mode` has its own, with more styles and kinds of issue. */
export interface Readers<B, Issue = FlagIssue, Style = TextStyle> {
  readonly readBits: (input: unknown, options?: BitsOptions) => Reading<B, Issue>;
  readonly readText: (text: string, style?: Style, options?: ReadOptions) => Reading<B, Issue>;
  readonly toError: (issue: Issue, input: unknown) => ModebitsError;
}

export interface Core<B = number | bigint, Issue = FlagIssue, Style = TextStyle> extends Readers<B, Issue, Style> {
  readonly table: Table<B>;
  readonly operands: Operands<B>;
  readonly bits: BitsReader<B>;
  readonly text: Text<B>;
  /** Only a hierarchy has one. */
  readonly ranking?: Ranking<B>;
}

export function toCore<B extends number | bigint>(table: Table<B>, guard?: ValueGuard): Core<B> {
  const glyphs = glyphsOf(table);
  const bits = makeBitsReader(table, glyphs);
  const text = textOf(table, glyphs, bits);
  return {
    table,
    operands: makeOperands(table, bits, guard),
    bits,
    text,
    readBits: bits.read,
    readText: text.read,
    toError: (issue, input) => flagError(table, issue, input),
  };
}

/** A definition's `~modebits`, in which `coreOf` finds the core. */
export function toHiddenMember<B, Issue, Style>(core: Core<B, Issue, Style>): object {
  return Object.freeze({ name: core.table.name, retired: core.table.retired, core: () => core });
}

/** The definition that users get. Its brand exists only in types, so the caller says which it is. */
export function toDefinition<D, B extends number | bigint, Issue, Style>(core: Core<B, Issue, Style>): D {
  const { table, operands, bits, text, readBits, readText, toError } = core;
  const orThrow = (reading: Reading<B, Issue>, input: unknown): B => {
    if (Array.isArray(reading)) throw toError(reading[0] as Issue, input);
    return reading;
  };
  const converters = strictMembers({
    fromBits: (input: unknown, options?: BitsOptions) => orThrow(readBits(input, options), input),
    format: (value: unknown, style?: TextStyle) => text.format(operands.checkValue(value), style),
    parse: (input: string, style?: Style, options?: ReadOptions) => orThrow(readText(input, style, options), input),
    tryParse(input: string, style?: Style, options?: ReadOptions) {
      const reading = readText(input, style, options);
      return Array.isArray(reading) ? undefined : reading;
    },
  });
  return Object.freeze({
    ...makeOperators(table, operands, bits),
    "~modebits": toHiddenMember(core),
    ...converters,
  }) as D;
}

/** One of the library's own definitions. */
export function defineBuiltIn<D>(name: string, flags: readonly BuiltInFlag[]): D {
  return toDefinition(toCore(builtInTable(name, flags)));
}

/** The core of what should be a definition. */
export function coreOf(definition: unknown): Core {
  const core = (definition as { "~modebits"?: { core?: () => Core } } | undefined)?.["~modebits"]?.core;
  if (typeof core === "function") return core();
  fail(
    "INVALID_INPUT",
    `Expected a definition, as defineFlags of "modebits" makes, not ${show(definition)}`,
    definition,
  );
}
