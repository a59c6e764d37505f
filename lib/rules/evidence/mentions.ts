// Finds the lines of a project that use some of its files.
import { printable } from "../../internal/quote.ts";
import { ancestorsOf, nameOf, parentOf } from "../../internal/relative-paths.ts";
import type { CallerKind } from "./callers.ts";
import type { Use, Verb } from "./uses.ts";

/** For each way in which a file is used, the first place, such as `Makefile:12`. */
export type Places = Partial<Record<Verb, string>>;

export interface Caller {
  readonly path: string;
  readonly kind: CallerKind;
  readonly text: string;
}

/** Such a word may stand for any file: a glob, a variable, or a whole folder. */
const VAGUE_NAME = /[*$]|^(\.|\{\}|)$/;

/** The name's first word, which is in every mention, even an import with no extension. A name with none gives "". */
function keywordOf(name: string): string {
  return /[a-z\d]+/i.exec(name)?.[0] ?? "";
}

function follow(folder: string, relativePath: string): string {
  const names = folder === "" ? [] : folder.split("/");
  for (const name of relativePath.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "." && name !== "") names.push(name);
  }
  return names.join("/");
}

/** Whether the caller sees to the execute bit before it runs the file. */
function isPrepared(path: string, run: Use, preparations: readonly Use[], { isUnordered }: CallerKind): boolean {
  const names = path.split("/");
  return preparations.some(
    ({ verb, word, line }) =>
      (isUnordered || line <= run.line) &&
      (names.includes(nameOf(word)) || (verb === "chmods" && VAGUE_NAME.test(nameOf(word)))),
  );
}

export class Mentions {
  readonly #places = new Map<string, Places>();
  /** By name, all the project's files that have the name of a file in question. */
  readonly #namesakes = new Map<string, Set<string>>();
  readonly #keywords: ReadonlySet<string>;

  constructor(inQuestion: readonly string[], files: readonly { readonly path: string }[]) {
    const names = new Set(inQuestion.map(nameOf));
    for (const name of names) this.#namesakes.set(name, new Set());
    for (const { path } of files) this.#namesakes.get(nameOf(path))?.add(path);
    this.#keywords = new Set(Array.from(names, keywordOf));
  }

  of(path: string): Places {
    return this.#places.get(path) ?? {};
  }

  /** `mayUse` limits the files that this caller counts for. */
  read(caller: Caller, mayUse: (path: string) => boolean = () => true): void {
    const { text, kind } = caller;
    // Most callers name no file in question, and to see that is much quicker than to take them apart.
    if (!["", ...text.split(/[^a-z\d]+/i)].some((word) => this.#keywords.has(word))) return;
    const uses = [...kind.read(text)];
    const preparations = uses.filter(({ verb }) => verb === "chmods" || verb === "installs" || verb === "tests");
    for (const use of uses) {
      for (const path of this.#resolve(use, caller)) {
        const places = this.of(path);
        if (places[use.verb] || path === caller.path || !mayUse(path)) continue;
        if (use.verb === "runs" && isPrepared(path, use, preparations, kind)) continue;
        this.#places.set(path, { ...places, [use.verb]: `${printable(caller.path)}:${use.line}` });
      }
    }
  }

  /** The files that a word may mean. If it is unclear which one is run, none counts as run. */
  #resolve({ verb, word }: Use, caller: Caller): string[] {
    const namesakes = this.#namesakes.get(nameOf(word));
    if (!namesakes) return [];
    const known = word.replace(/^.*\$[^/]*\//s, "");
    const [hasVariable, isAbsolute] = [known !== word, /^[/~]/.test(known)];
    // A command most often runs in the caller's own folder, or in one above it.
    const nearby = Array.from(ancestorsOf(caller.path), (folder) => follow(folder, known));
    const exact = isAbsolute && !caller.kind.movesFiles ? undefined : nearby.find((path) => namesakes.has(path));
    if (exact !== undefined) return [exact];
    if (verb === "bin") return [];

    const ending = follow("", known);
    const alike = [...namesakes].filter((path) => `/${path}`.endsWith(`/${ending}`));
    if (verb !== "runs") return alike.length === 0 && (hasVariable || isAbsolute) ? [...namesakes] : alike;
    // The caller may have changed into the file's folder, or copied the file out of it.
    const namesFolder = (path: string): boolean =>
      parentOf(path) === parentOf(caller.path) || caller.text.includes(nameOf(parentOf(path)));
    const found = caller.kind.movesFiles
      ? [...namesakes].filter(namesFolder)
      : alike.filter((path) => !isAbsolute && (hasVariable || ending.includes("/") || namesFolder(path)));
    return found.length === 1 ? found : [];
  }
}
