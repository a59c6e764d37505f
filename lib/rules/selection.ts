// The rules that fit an entry's path and type, and the mode and the owners that they give it.
import type { AskedOwners } from "../internal/owners.ts";
import { type Action, formatOctal, MODE_BITS, readChange, runActions, USUAL_UMASK } from "../mode/index.ts";
import { describeRule } from "./config/describe.ts";
import { selectedContent } from "./config/selectors.ts";
import type { Rule } from "./config/types.ts";
import { detectContent, detectScript } from "./content/detect.ts";
import type { ReadBytes } from "./content/fields.ts";
import { type ContentKind, type FileContent, isOfKind } from "./content/kinds.ts";

export interface CompiledRule {
  readonly index: number;
  readonly given: Rule;
  readonly change: number | Action[];
  readonly type: Rule["type"];
  readonly content: readonly ContentKind[] | undefined;
  readonly description: string;
}

export interface Verdict {
  /** The mode that the entry should have. */
  readonly wanted: number;
  /** The indexes of the rules that select it. */
  readonly rules: readonly number[];
  /** The rules that change the mode when their turn comes, in a few words. If none does, all that select it. */
  readonly reason: string;
  /** If applying the rules again would give yet another mode, a clause that says so. */
  readonly unsettled?: string;
  /** It is there if a rule with an owner or a group selects the entry. */
  readonly owners: OwnersVerdict | undefined;
}

export interface OwnersVerdict {
  /** As the rules write them. For each, the last rule that gives one decides. */
  readonly asked: AskedOwners<string | number>;
  /** The one or two rules that decide, each in a few words. */
  readonly reasons: readonly string[];
  /** Whether it may change hands while it is setuid or setgid: it is a directory, or the rules give its exact mode. */
  readonly allowsSetId: boolean;
}

/** For a place that keeps only a part of a mode: the mode that would be read back from there. */
export type AsStored = (mode: number) => number;

export function compileRule(given: Rule, index: number): CompiledRule {
  const { mode, type } = given;
  const content = selectedContent(given);
  const change = typeof mode === "string" ? (readChange(mode) as Action[]) : (mode ?? []);
  return { index, given, change, type: content ? "file" : type, content, description: describeRule(given) };
}

export class Selection {
  /** Tells the entry's kind of content. It is `undefined` if no rule needs that. */
  readonly detect: ((read: ReadBytes) => FileContent) | undefined;
  readonly rules: readonly CompiledRule[];
  readonly #isDirectory: boolean;
  readonly #asStored: AsStored | undefined;
  /** A tree has many entries and few modes, so each verdict is worked out once. */
  readonly #verdicts = new Map<FileContent | undefined, Map<number, Verdict>>();

  constructor(rules: readonly CompiledRule[], isDirectory: boolean, asStored: AsStored | undefined) {
    this.rules = rules;
    this.#isDirectory = isDirectory;
    this.#asStored = asStored;
    // For `shebang` alone, programs need not be told from other files.
    if (rules.some(({ given }) => given.content)) this.detect = detectContent;
    else if (rules.some(({ content }) => content)) this.detect = detectScript;
  }

  /** With no `kind`, no rule about content selects the entry. */
  judge(mode: number, kind: FileContent | undefined): Verdict {
    const byMode = this.#verdicts.get(kind) ?? new Map<number, Verdict>();
    const known = byMode.get(mode);
    if (known) return known;
    const verdict = this.#decide(mode, kind);
    this.#verdicts.set(kind, byMode.set(mode, verdict));
    return verdict;
  }

  #decide(mode: number, kind: FileContent | undefined): Verdict {
    const selected = this.rules.filter(
      ({ content }) => !content || (kind && content.some((each) => isOfKind(kind, each))),
    );
    const wanted = this.#apply(selected, mode, this.#asStored);
    const verdict = {
      wanted,
      rules: selected.map(({ index }) => index),
      reason: this.#explain(selected, mode),
      owners: this.#decideOwners(selected),
    };
    const again = this.#apply(selected, wanted, this.#asStored);
    if (again === wanted) return verdict;
    return {
      ...verdict,
      unsettled: `its rules do not settle: they make it ${formatOctal(wanted)}, and then ${formatOctal(again)}`,
    };
  }

  #explain(selected: readonly CompiledRule[], mode: number): string {
    let current = mode;
    const effective = selected.filter((rule) => {
      const before = current;
      current = this.#apply([rule], before);
      return current !== before;
    });
    return (effective.length > 0 ? effective : selected).map(({ description }) => description).join("; ");
  }

  #decideOwners(selected: readonly CompiledRule[]): OwnersVerdict | undefined {
    const forOwner = selected.findLast(({ given }) => "owner" in given);
    const forGroup = selected.findLast(({ given }) => "group" in given);
    if (!forOwner && !forGroup) return undefined;
    return {
      asked: { uid: forOwner?.given.owner, gid: forGroup?.given.group },
      reasons: selected.filter((rule) => rule === forOwner || rule === forGroup).map(({ description }) => description),
      allowsSetId: this.#isDirectory || this.#apply(selected, 0) === this.#apply(selected, MODE_BITS),
    };
  }

  #apply(rules: readonly CompiledRule[], mode: number, asStored?: AsStored): number {
    let result = mode;
    // The umask is fixed, so that everyone gets the same answer.
    for (const { change } of rules) {
      result = typeof change === "number" ? change : runActions(change, result, this.#isDirectory, USUAL_UMASK);
    }
    return asStored ? asStored(result) : result;
  }
}
