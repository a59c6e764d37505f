import { checkChoice, checkOptions } from "../../internal/arguments.ts";
import { withAliases } from "./aliases.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { checkMask, checkRenamed, definitionError } from "./checks.ts";
import { readSpec } from "./entries.ts";
import { toLabel } from "./label.ts";
import { placeFlags, retiredPlaces } from "./placement.ts";
import type { DefineOptions, FlagSpec, Spec } from "./spec.ts";

/** A name, with its bits and its label. */
export interface Named<B> {
  readonly name: string;
  readonly mask: B;
  readonly label: string;
}

/** One flag, with every default filled in. `on` and `off` are its glyphs. */
export interface Flag<B> extends Named<B> {
  readonly on: string;
  readonly off: string;
}

/** A flag's place in a hierarchy. Neither `implied` nor `grantors` includes the flag itself. */
export interface Rank<B> {
  readonly name: string;
  readonly mask: B;
  /** The flags that it implies, directly or through others. */
  readonly implied: B;
  /** The flags that imply it. */
  readonly grantors: B;
}

/** What an adopted enum brings besides its flags. */
export interface Adoption {
  /** The members that are no flags. */
  readonly members: ReadonlyMap<string, bigint>;
  /**
   * Whether any member is a number. Such a member may be negative, and a big definition must accept it beside its
   * bigints.
   */
  readonly hasNumbers: boolean;
}

/** A checked definition as plain data, from which the operators are made. */
export interface Table<B> {
  readonly name: string;
  readonly math: Arithmetic<B>;
  readonly flags: readonly Flag<B>[];
  /** An adopted enum's members that are no flags. */
  readonly members: readonly Named<B>[];
  /** Flags, members and aliases by name. */
  readonly masks: ReadonlyMap<string, B>;
  /** What each old name now means: a flag's name, or `null` for nothing. */
  readonly renamed: ReadonlyMap<string, string | null>;
  readonly all: B;
  readonly none: B;
  readonly retired: B;
  readonly hasGlyphs: boolean;
  /** Whether it is an adopted enum of numbers. */
  readonly adoptsNumbers: boolean;
  /** Each flag's rank, in declaration order. Only a hierarchy has them. */
  readonly ranks?: readonly Rank<B>[];
}

function isGlyph(text: unknown): text is string {
  return typeof text === "string" && /^[^\s|,;]$/u.test(text);
}

function describeFlag<B>(name: string, mask: B, { label = toLabel(name), glyph = ["1", "0"] }: FlagSpec): Flag<B> {
  if (typeof label !== "string") throw definitionError(name, "its label must be text");
  const [on, off = "-", extra] = [glyph].flat();
  if (!isGlyph(on) || !isGlyph(off) || on === off || extra) {
    throw definitionError(name, "its glyphs must be two different characters, and no separator");
  }
  return { name, mask, label, on, off };
}

/** Checks a spec and gives each name its bits. */
export function toTable<B>(math: Arithmetic<B>, spec: Spec, options: DefineOptions, adoption?: Adoption): Table<B> {
  checkOptions(options, ["name", "aliases", "order", "retired", "renamed"]);
  const { width, from } = math;
  const { name = "", aliases = {}, renamed = {}, order = "low-first" } = options;
  if (typeof name !== "string") throw definitionError(name, "the name option must be text");
  const highFirst = checkChoice("order", order, ["low-first", "high-first"]) === "high-first";
  const members = adoption?.members ?? new Map<string, bigint>();

  const entries = readSpec(spec, highFirst, width);
  const retired = checkMask(options.retired ?? 0, width, "retired") | retiredPlaces(entries);
  const flags = placeFlags(entries, retired, highFirst, width);
  const masks = withAliases(flags, members, aliases);
  const maskOf = (key: string): B => from(masks.get(key) as bigint);

  return {
    name,
    math,
    flags: entries.flatMap(([key, flag]) => (key === null ? [] : describeFlag(key, maskOf(key), flag))),
    members: Array.from(members.keys(), (key) => ({ name: key, mask: maskOf(key), label: toLabel(key) })),
    masks: new Map(Array.from(masks.keys(), (key) => [key, maskOf(key)])),
    renamed: checkRenamed(renamed, flags, members, masks),
    all: maskOf("all"),
    none: maskOf("none"),
    retired: from(retired),
    hasGlyphs: typeof spec === "number" || entries.some(([, flag]) => flag.glyph),
    adoptsNumbers: adoption?.hasNumbers ?? false,
  };
}
