// The texts that the built-in checks take evidence from. An archive may come from a pipe, so they are kept as it goes by.
import { type FileContent, isCaller, TextProbe } from "../../../rules/index.ts";

/** All the scripts and makefiles of a large project come to a few MiB. */
const MOST_CHARACTERS = 16 << 20;

export class TextKeeper {
  #room = MOST_CHARACTERS;

  /** What takes a file's bytes, if its text may be wanted. */
  open(path: string, size: number): TextProbe | undefined {
    return size <= this.#room && isCaller(path) ? new TextProbe(size) : undefined;
  }

  /** The text, if it is wanted now that the file's kind is known. */
  keep(path: string, probe: TextProbe | undefined, content: FileContent): string | undefined {
    const text = probe && isCaller(path, content) ? probe.finish() : undefined;
    this.#room -= text?.length ?? 0;
    return text;
  }
}
