// Checks that outside input names only the flags that it may. The messages are written for the client who sent it.
import { type ErrorCode, ModebitsError } from "../../internal/error.ts";
import { textError, unreadable } from "../../internal/issues.ts";
import { noun, show, showKind } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import { coreOf } from "../core.ts";
import { describeAmbiguity, type FlagIssue } from "../issues.ts";
import { makeRanking } from "../ranking.ts";
import type { Token } from "../text/names.ts";
import type { AnyDefinition, BitsOptions, FlagsOf, Input } from "../types.ts";

/** The options of `toForm`. */
export interface OfferOptions<D extends AnyDefinition> {
  /** The flags that outside input may name; in a hierarchy, also those that they imply. The default is all. */
  readonly only?: Input<D>;
}

/** The options of `fromForm`. */
export interface ChangeOptions<D extends AnyDefinition> extends OfferOptions<D> {
  /**
   * The value that is being changed. In a hierarchy, a flag may not be taken away if a flag outside `only` implies it,
   * since that one would go too. With `current`, this holds only for the flags that the value has.
   */
  readonly current?: FlagsOf<D> | null;
}

export type InputIssue =
  | FlagIssue
  | { readonly kind: "flag-not-allowed" | "alias-not-allowed" | "implied-from-outside"; readonly word: string };

/** The readers give the name of each flag that they found, and each issue, in order. */
export interface AllowedFlags {
  readonly names: readonly string[];
  readonly readText: (text: unknown) => (string | InputIssue)[];
  readonly readInteger: (input: unknown, options?: BitsOptions) => (string | InputIssue)[];
  /** What keeps an allowed flag from being taken away, if anything does. */
  readonly issueWithTaking: (name: string) => InputIssue | undefined;
  readonly toError: (issue: InputIssue, input: unknown) => ModebitsError;
}

/** Only what is allowed is suggested, so that an error does not reveal the other flags. */
function inputError(owner: string, names: readonly string[], issue: InputIssue, input: unknown): ModebitsError {
  const error = (code: ErrorCode, message: string, word = input): ModebitsError =>
    new ModebitsError(code, message, word);
  switch (issue.kind) {
    case "not-text":
      return error("INVALID_INPUT", `Expected text, not ${showKind(input)}`);
    case "too-long":
      return textError(issue, input, "flags");
    case "unknown-flag":
      return error("UNKNOWN_FLAG", unknownWord(noun(owner, "flag"), issue.word, names), issue.word);
    case "ambiguous-words":
      return error("INVALID_TEXT", describeAmbiguity(issue), issue.word);
    case "flag-not-allowed":
      return error(
        "FLAG_NOT_ALLOWED",
        `The ${noun(owner, "flag")} ${show(issue.word)} is not allowed here`,
        issue.word,
      );
    case "alias-not-allowed": {
      const message = `The ${noun(owner, "alias")} ${show(issue.word)} is not allowed here: name each flag`;
      return error("FLAG_NOT_ALLOWED", message, issue.word);
    }
    case "implied-from-outside": {
      const reason = "that could also take away a flag that implies it, and that is not allowed here";
      return error(
        "FLAG_NOT_ALLOWED",
        `Cannot take away the ${noun(owner, "flag")} ${show(issue.word)}: ${reason}`,
        issue.word,
      );
    }
    case "ambiguous-digits":
      return error("INVALID_BITS", `${show(input)} is ambiguous between decimal and binary: name each flag`);
    default:
      return error("INVALID_BITS", `${show(input)} is not a set of ${noun(owner, "flags")}: name each flag`);
  }
}

export function allowedFlagsOf(definition: AnyDefinition, options: ChangeOptions<AnyDefinition>): AllowedFlags {
  const { table, text, operands, readBits } = coreOf(definition);
  const { expand } = makeRanking(table.math, table.ranks ?? []);
  // `only: undefined` is most likely a look-up that found nothing. It throws, where a missing `only` allows every flag.
  const only = expand("only" in options ? operands.checkInput(options.only) : table.all);
  const names = definition.toNames(only);
  const allowed = new Set(names);
  const current = "current" in options ? operands.checkValue(options.current) : table.all;
  const impliedFromOutside = new Set(definition.toNames(expand(table.math.without(current, only))));

  // An adopted member that repeats a flag is another name for it. A declared alias is a group, which may grow.
  const byMask = new Map(table.flags.map(({ name, mask }) => [mask, name]));
  const flagNamed = new Map([...table.flags, ...table.members].map(({ name, mask }) => [name, byMask.get(mask)]));

  const admit = (word: string): string | InputIssue => (allowed.has(word) ? word : { kind: "flag-not-allowed", word });
  const readToken = (token: Token): (string | InputIssue)[] => {
    if (token.kind !== "name") return [token];
    const flag = token.name === "all" ? undefined : flagNamed.get(token.name);
    if (flag !== undefined) return [admit(flag)];
    return table.masks.get(token.name) ? [{ kind: "alias-not-allowed", word: token.word }] : [];
  };

  return {
    names,
    readText(input) {
      const issue = unreadable(input);
      return issue ? [issue] : text.tokenize(input as string).flatMap(readToken);
    },
    readInteger(input, bitsOptions) {
      const value = readBits(input, { ...bitsOptions, unknown: "keep" });
      if (Array.isArray(value)) return value.slice(0, 1);
      const found = definition.toNames(value);
      // A retired bit is refused like an unknown one. Dropping it could empty a requirement, which everyone then meets.
      const extra = BigInt(value) & ~BigInt(definition.of(found));
      return extra ? [{ kind: "unknown-bits", bits: extra }] : found.map(admit);
    },
    issueWithTaking: (word) => (impliedFromOutside.has(word) ? { kind: "implied-from-outside", word } : undefined),
    toError: (issue, input) => inputError(table.name, names, issue, input),
  };
}
