// A cell as the names of its flags, and back.
import { fail } from "../internal/error.ts";
import { show } from "../internal/quote.ts";
import type { Storage } from "./storage/storage.ts";

/** A NUL, half of a surrogate pair, or the start of a JSON array, which would make a list of names look like one. */
const UNWRITABLE = /[\0\p{Surrogate}]|^\[["\]]/u;

function checkWritable(name: string): string {
  return UNWRITABLE.test(name)
    ? fail("UNSUPPORTED", `The name ${show(name)} cannot be part of a list in SQL`, name)
    : name;
}

/** The names of the flags that pass `test`, with commas between them. */
export function listNames({ dialect, masks }: Storage, c: string, test: (mask: bigint) => string): string {
  const { quote, concat } = dialect.names;
  const when = (condition: string, text: string): string =>
    `CASE WHEN ${condition} THEN ${quote(text)} ELSE ${quote("")} END`;
  const parts = Array.from(masks.flags, ([name, mask]) => when(test(mask), `,${checkWritable(name)}`));
  return `substr(${concat(parts.length > 0 ? parts : [when(`${c} IS NULL`, "")])}, 2)`;
}

/** The value whose flags `list` names. The statement fails for anything else in it. */
export function readNames({ dialect, masks, math }: Storage, list: string): string {
  const { quote, toRows } = dialect.names;
  const oldNames = Array.from(
    masks.renamed,
    ([oldName, name]) => [oldName, (name && masks.flags.get(name)) || 0n] as const,
  );
  // Empty text is one empty item, and so is what follows a last comma.
  const words = [...masks.flags, ...oldNames, ["", 0n] as const];
  const branches = words.map(([word, mask]) => `WHEN ${quote(checkWritable(word))} THEN ${math.literal(mask)}`);
  const { from, name, refusal } = toRows(list);
  const flag = `CASE ${name} ${branches.join(" ")} ELSE ${math.when(refusal, 0n)} END`;
  return `(SELECT ${math.ofFlags(flag)} FROM ${from})`;
}
