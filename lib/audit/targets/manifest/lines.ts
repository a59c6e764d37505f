// The lines of a manifest, without its comments.
import { ESCAPE, unescapeName } from "./names.ts";

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  /** Its own, and those of the lines that continue it. */
  readonly words: readonly string[];
  /** Only the last line can end without a newline, or with a backslash that promises another line. */
  readonly ending: "newline" | "none" | "backslash";
  /** Whether a space or a comment follows its last word. */
  readonly isFollowedByMore: boolean;
}

const LONGEST_NAME = 255;

/** A name without its non-ASCII characters and line ends, so that it compares the same however the file was decoded. */
function asciiOnly(name: string | undefined): string | undefined {
  return name?.replace(/[^\n -~]/g, "");
}

/**
 * How many lines after the comment at `index` are really part of it. bsdtar and mtree put a directory's path in a
 * comment when they enter and leave it, and do not escape newlines there. The text after such a newline must not be
 * read as an entry.
 */
function overflowOfComment(lines: readonly string[], index: number, directory: string): number {
  if (!lines[index]?.startsWith("# ./")) return 0;
  const known = directory.split("\n").length - 1;
  const isLeaving = asciiOnly(lines.slice(index, index + known + 1).join("\n")) === asciiOnly(`# ./${directory}`);
  let overflow = known;
  if (isLeaving && lines[index + known + 1]?.trim() === "..") return overflow;

  // On entering, the comment ends with the name of the entry that follows it. A name can imitate an earlier end.
  let name = lines[index + known]?.split("/").at(-1) ?? "";
  for (let last = index + known; last < lines.length && name.length <= LONGEST_NAME && !name.includes("/"); last++) {
    const entry = lines.slice(last + 1, last + 4).find((line) => !/^\/(un)?set /.test(line)) ?? "";
    const [word] = /^[^ \t]+/.exec(entry) ?? [];
    if (word && asciiOnly(unescapeName(word)) === asciiOnly(name)) overflow = last - index;
    name += `\n${lines[last + 1]}`;
  }
  return overflow;
}

/** `currentDirectory` gives the one that the lines so far have entered. */
export function* splitLines(text: string, currentDirectory: () => string): Generator<Line> {
  const lines = text.split(text.includes("\n") ? /\r?\n/ : "\r");
  let words: string[] = [];
  for (let index = 0; index < lines.length; index++) {
    const trimmed = (lines[index] as string).replace(/^[ \t]+/, "");
    if (words.length === 0 && trimmed.startsWith("#")) {
      index += overflowOfComment(lines, index, currentDirectory());
      continue;
    }
    // A comment may also end a line. A `#` at the start of a name is escaped, or has `./` before it.
    const content = trimmed.replace(/(?<=^|[ \t])#.*/s, "");
    const continues = content.replace(ESCAPE, "x").endsWith("\\");
    for (const word of (continues ? content.slice(0, -1) : content).split(/[ \t]+/)) if (word) words.push(word);
    const isLast = index === lines.length - 1;
    if (words.length === 0 || (continues && !isLast)) continue;
    const ending = !isLast ? "newline" : continues || trimmed === "" ? "backslash" : "none";
    yield { number: index + 1, words, ending, isFollowedByMore: /(^|[ \t])$/.test(content) };
    words = [];
  }
}
