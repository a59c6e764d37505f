// Finding the names that a piece of text means.
import { lazy } from "../../internal/memo.ts";
import { fold } from "../../internal/spelling.ts";
import type { WordIssue } from "../issues.ts";
import { toLabel } from "../table/label.ts";
import type { Named, Table } from "../table/table.ts";

/** A word, or the words of a label: the name that it means, or what is wrong with it. */
export type Token = { readonly position: number } & (
  | { readonly kind: "name"; readonly word: string; readonly name: string }
  | WordIssue
);

/** The items that share each key. */
function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function phraseOf(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

/** The first of `candidates` if they all mean the same bits, and otherwise `undefined`. */
function sole<T extends { readonly mask: unknown }>(candidates: readonly T[] = []): T | undefined {
  return candidates.every(({ mask }) => mask === candidates[0]?.mask) ? candidates[0] : undefined;
}

/** Each word that text may have, with the name that it stands for. The two differ only for an old name. */
export function listWords<B>({ masks, renamed }: Table<B>): { word: string; name: string; mask: B }[] {
  return [...masks.keys(), ...renamed.keys()].map((word) => {
    const name = masks.has(word) ? word : (renamed.get(word) ?? "none");
    return { word, name, mask: masks.get(name) as B };
  });
}

/** Splits names text into tokens. */
export function makeTokenizer<B>(table: Table<B>): (text: string) => Token[] {
  const { flags, members } = table;
  const byWord = lazy(() => groupBy(listWords(table), ({ word }) => word));
  const byFoldedWord = lazy(() => groupBy(listWords(table), ({ word }) => fold(word)));
  const byLabel = lazy(() => groupBy<Named<B>>([...flags, ...members], ({ label }) => fold(phraseOf(label))));

  /** The exact name, or else one in another letter case if that has one meaning. */
  const readWord = (word: string, position: number): Token => {
    const name = sole(byWord().get(word) ?? byFoldedWord().get(fold(word)))?.name;
    return name === undefined ? { kind: "unknown-flag", word, position } : { kind: "name", word, name, position };
  };

  /** Reads what stands between separators: as exact names, as an exact label, or else in any letter case. */
  const readPiece = (piece: string, position: number): Token[] => {
    const words = Array.from(piece.matchAll(/\S+/g), (match) => readWord(match[0], position + match.index));
    const word = phraseOf(piece);
    const labelled = words.length > 1 ? (byLabel().get(fold(word)) ?? []) : [];
    if (!labelled[0]) return words;

    const exact = sole(labelled.filter(({ label }) => phraseOf(label) === word));
    // With flags Read and ReadAll, the label "Read all" is also the names `Read` and `all`. It must mean ReadAll, and
    // not grant everything.
    const spellsAll = exact && exact.label === toLabel(exact.name) && words.some((token) => token.word === "all");
    if (words.every((token) => byWord().has(token.word)) && !spellsAll) return words;

    const flag = exact ?? (words.every(({ kind }) => kind === "name") ? undefined : sole(labelled));
    return [
      flag
        ? { kind: "name", word, name: flag.name, position }
        : { kind: "ambiguous-words", word, flag: labelled[0].name, position },
    ];
  };

  return (text) => [...text.matchAll(/[^\s|,;][^|,;]*/g)].flatMap((match) => readPiece(match[0], match.index));
}
