// Reading the mtree format, as `bsdtar --format=mtree` and `mtree -c` write it.
import { showPath } from "../../fs/index.ts";
import { show } from "../../internal/quote.ts";
import { parentOf } from "../../internal/relative-paths.ts";
import type { FileType } from "../../mode/index.ts";
import { splitLines } from "./lines.ts";
import { MTREE_TYPES, unescapeName } from "./names.ts";

export interface SavedEntry {
  readonly mode: number;
  /** Without one, anything but a link fits. */
  readonly type: FileType | undefined;
  /** Whether it may be absent. */
  readonly isOptional: boolean;
}

/** The entries that have a mode to restore, by their paths relative to the root. */
export type Manifest = Map<string, SavedEntry>;

export interface ManifestIssue {
  readonly line: number;
  readonly message: string;
}

type Keywords = ReadonlyMap<string, string>;

const BARE_KEYWORDS = /^(ignore|nochange|optional)$/;
const KEYWORDS =
  /^(type|mode|cksum|contents?|device|flags|[gu]id|[gu]name|inode|link|nlink|resdevice|size|tags|time|(md5|rmd160|ripemd160|sha1|sha256|sha384|sha512)(digest)?)$/;

/** Four times Linux's PATH_MAX. Without a limit, a few bytes a line could spell paths that fill the memory. */
const LONGEST_PATH = 16_384;

/** `defaults` with the keywords in `words`, or what is wrong with one. */
function withKeywords(defaults: Keywords, words: readonly string[]): Keywords | string {
  const keywords = new Map(defaults);
  for (const word of words) {
    const [, key = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(word) as string[];
    if (!(value === undefined ? BARE_KEYWORDS : KEYWORDS).test(key)) return `${show(word)} is no keyword of mtree`;
    if (key === "mode" && !/^0*[0-7]{1,4}$/.test(value ?? "")) return `${show(word)} is no octal mode of at most 7777`;
    if (key === "type" && !Object.hasOwn(MTREE_TYPES, value ?? "")) return `${show(word)} is no type of file`;
    keywords.set(key, value ?? "");
  }
  return keywords;
}

/** Each method takes one kind of line, and gives what is wrong with it, if anything. */
class ManifestReader {
  readonly entries: Manifest = new Map();
  hasEntries = false;
  #defaults: Keywords = new Map();
  /** The directories that bare names have entered. The last is where the next bare name lies. */
  readonly #entered: string[] = [];

  get directory(): string {
    return this.#entered.at(-1) ?? "";
  }

  read([first = "", ...rest]: readonly string[]): string | undefined {
    if (first === "..") return this.#entered.pop() === undefined ? '".." climbs out of the root' : undefined;
    if (first === "/unset") {
      this.#defaults = new Map([...this.#defaults].filter(([key]) => !rest.includes(key) && !rest.includes("all")));
      return undefined;
    }
    const keywords = withKeywords(this.#defaults, rest);
    if (typeof keywords === "string") return keywords;
    if (first !== "/set") return this.#readEntry(first, keywords);
    this.#defaults = keywords;
    return undefined;
  }

  #readEntry(word: string, keywords: Keywords): string | undefined {
    const name = unescapeName(word);
    if (name === undefined) return `the name ${show(word)} has a damaged escape`;
    const names = name.split("/").filter((part) => part !== "" && part !== ".");
    // Some versions of bsdtar write the root as "/.".
    if (names.includes("..") || (name.startsWith("/") && name !== "/.")) return `${showPath(name)} is outside the root`;
    const isBare = !name.includes("/");
    const path = [isBare ? this.directory : "", ...names].filter(Boolean).join("/");
    if (path.length > LONGEST_PATH) return `a path is over ${LONGEST_PATH} characters`;
    const type = MTREE_TYPES[keywords.get("type") ?? ""];
    if (isBare && type === "directory") this.#entered.push(path);
    this.hasEntries = true;
    if (type === "symlink" || keywords.has("nochange")) return undefined;

    const digits = keywords.get("mode");
    if (digits === undefined) return `${showPath(name)} has no mode`;
    const mode = Number.parseInt(digits, 8);
    const earlier = this.entries.get(path);
    if (earlier && (earlier.mode !== mode || earlier.type !== type))
      return `${showPath(name)} was given before, differently`;
    const parentType = path === "" ? undefined : this.entries.get(parentOf(path))?.type;
    if (parentType && parentType !== "directory") return `${showPath(name)} lies below something that is no directory`;
    this.entries.set(path, { mode, type, isOptional: keywords.has("optional") });
    return undefined;
  }
}

export function readManifest(text: string): Manifest | ManifestIssue {
  const reader = new ManifestReader();
  for (const { number, words, isCutShort } of splitLines(text, () => reader.directory)) {
    const message = isCutShort ? "it ends in the middle of a line" : reader.read(words);
    if (message) return { line: number, message };
  }
  return reader.hasEntries ? reader.entries : { line: 1, message: "it has no entries" };
}
