// The texts that a job needs: those that the built-in checks take evidence from, and the lists of users and groups. An archive
// may come from a pipe, so they are kept as it goes by.
import { type FileContent, isCaller, TextProbe } from "../../../rules/index.ts";
import { isAccountList } from "./accounts.ts";

/** All the scripts and makefiles of a large project come to a few MiB. */
const MOST_CHARACTERS = 16 << 20;

export class TextKeeper {
  readonly #room = { callers: MOST_CHARACTERS, lists: MOST_CHARACTERS };

  /** What takes a file's bytes, if its text may be wanted. */
  open(path: string, size: number): TextProbe | undefined {
    if (isAccountList(path)) return new TextProbe(size, this.#room.lists);
    return size <= this.#room.callers && isCaller(path) ? new TextProbe(size) : undefined;
  }

  /** The text, if it is wanted now that the file's kind is known. */
  keep(path: string, probe: TextProbe | undefined, content: FileContent): string | undefined {
    if (!probe) return undefined;
    const isList = isAccountList(path);
    const text = isList || isCaller(path, content) ? probe.finish() : undefined;
    this.#room[isList ? "lists" : "callers"] -= text?.length ?? 0;
    return text;
  }
}
