// Reading the mtree format, as mtree(5) describes it and as `bsdtar --format=mtree` and `mtree -c` write it.
import { showPath } from "../../../fs/index.ts";
import { OWNER_KEYS } from "../../../internal/owners.ts";
import { show } from "../../../internal/quote.ts";
import { parentOf, tidyPath } from "../../../internal/relative-paths.ts";
import { type FileType, isCommonMode } from "../../../mode/index.ts";
import { type Keywords, readKeywords, readMode } from "./keywords.ts";
import { ALL_PATHS_LENGTH, LONGEST_PATH, MANIFEST_MEBIBYTES } from "./limits.ts";
import { type Line, splitLines } from "./lines.ts";
import { lacksEnd } from "./markers.ts";
import { ESCAPE, MTREE_TYPES, unescapeName } from "./names.ts";
import { findOwnersIssue, readOwners, type SavedOwners } from "./owners.ts";

export interface SavedEntry {
  /** Without one, it only has to exist. */
  readonly mode: number | undefined;
  /** They are read only if they are to be restored. */
  readonly owners: SavedOwners | undefined;
  /** Without one, anything but a link fits. */
  readonly type: FileType | undefined;
  /** Whether it may be absent, with all below it. */
  readonly isOptional: boolean;
  /** Whether all below it is to be left out. */
  readonly ignoresBelow: boolean;
  /** Whether it only has to exist, whatever its other keywords say. */
  readonly isUnchanged: boolean;
  /** Whether its name has a wildcard that is not escaped. */
  readonly mayBePattern: boolean;
}

export interface Manifest {
  /** By their paths relative to the root. */
  readonly entries: ReadonlyMap<string, SavedEntry>;
  readonly hasOwners: boolean;
  readonly unknownKeys: ReadonlySet<string>;
}

export interface ManifestIssue {
  readonly line: number;
  readonly message: string;
}

const CUT_IN_LINE = "it ends in the middle of a line; if that line is whole, put a newline after it";
const CUT_BEFORE_END = "it is cut short: the comment that should mark its end is missing";

/**
 * Whether a last line with no newline can be trusted. `mode=277` is a mode, but it may be what is left of `mode=2775`. And an
 * entry that states none may have lost the one that overrode `/set`. Any owner may be the start of another.
 */
function looksWhole({ words, isFollowedByMore }: Line, hasSignature: boolean, readsOwners: boolean): boolean {
  const lastKey = words.at(-1)?.split("=")[0] ?? "";
  if (readsOwners && OWNER_KEYS.includes(lastKey) && !isFollowedByMore) return false;
  if (["..", "/set", "/unset"].includes(words[0] as string)) return true;
  const at = words.findLastIndex((word) => word.startsWith("mode="));
  if (at < 1) return false;
  if (at < words.length - 1 || isFollowedByMore) return true;
  const digits = (words[at] as string).slice("mode=".length);
  return isCommonMode(digits.replace(/^0/, "")) || (hasSignature && /^[0-7]{4}$/.test(digits));
}

/** Each method takes one kind of line, and gives what is wrong with it, if anything. */
class ManifestReader implements Manifest {
  readonly entries = new Map<string, SavedEntry>();
  readonly unknownKeys = new Set<string>();
  hasOwners = false;
  #defaults: Keywords = new Map();
  #allPathsLength = 0;
  /**
   * The directories that the manifest has entered, by naming them without a slash. The next such name lies in the last
   * of them.
   */
  readonly #entered: string[] = [];
  readonly #readsOwners: boolean;

  constructor(readsOwners: boolean) {
    this.#readsOwners = readsOwners;
  }

  get directory(): string {
    return this.#entered.at(-1) ?? "";
  }

  read([first = "", ...rest]: readonly string[]): string | undefined {
    if (first === "..") return this.#entered.pop() === undefined ? '".." climbs out of the root' : undefined;
    if (first === "/unset") {
      this.#defaults = new Map([...this.#defaults].filter(([key]) => !rest.includes(key) && !rest.includes("all")));
      return undefined;
    }
    const own = readKeywords(rest, (key) => this.unknownKeys.add(key));
    if (typeof own === "string") return own;
    const issue = this.#readsOwners && findOwnersIssue(own);
    if (issue) return issue;
    const keywords = this.#defaults.size > 0 ? new Map([...this.#defaults, ...own]) : own;
    if (first !== "/set") return this.#readEntry(first, keywords, own);
    this.#defaults = keywords;
    return undefined;
  }

  #readEntry(word: string, keywords: Keywords, own: Keywords): string | undefined {
    if (word.includes("\ufffd")) return `the name ${show(word)} is not UTF-8: write its bytes in octal, such as \\351`;
    const name = unescapeName(word);
    if (name === undefined) return `the name ${show(word)} has a damaged escape`;
    // Some versions of bsdtar write the root as "/.".
    const isOutside = `/${name}/`.includes("/../") || (name.startsWith("/") && name !== "/.");
    if (isOutside) return `${showPath(name)} is outside the root`;
    const isBare = !name.includes("/");
    const path = [isBare ? this.directory : "", tidyPath(name)].filter(Boolean).join("/");
    if (path.length > LONGEST_PATH) return `a path is over ${LONGEST_PATH} characters`;
    this.#allPathsLength += path.length;
    if (this.#allPathsLength > ALL_PATHS_LENGTH) return `its paths add up to over ${MANIFEST_MEBIBYTES} Mi characters`;
    const parent = path === "" ? undefined : this.entries.get(parentOf(path));
    if (parent?.type && !parent.isUnchanged && !["directory", "symlink"].includes(parent.type)) {
      return `${showPath(name)} lies below something that is no directory`;
    }

    // A path may have several lines. Each keyword has its value from the last one that gives it.
    const earlier = this.entries.get(path);
    const type = MTREE_TYPES[keywords.get("type") ?? ""] ?? earlier?.type;
    const mode = keywords.get("mode");
    this.entries.set(path, {
      type,
      mode: mode === undefined ? earlier?.mode : readMode(mode, type === "directory"),
      owners: this.#readsOwners ? readOwners(own, this.#defaults, earlier?.owners) : undefined,
      isOptional: keywords.has("optional") || !!earlier?.isOptional,
      ignoresBelow: keywords.has("ignore") || !!earlier?.ignoresBelow,
      isUnchanged: keywords.has("nochange") || !!earlier?.isUnchanged,
      mayBePattern: /[*?[]/.test(word.replace(ESCAPE, "x")),
    });
    this.hasOwners ||= OWNER_KEYS.some((key) => keywords.has(key));
    if (isBare && type === "directory") this.#entered.push(path);
    return undefined;
  }
}

export function readManifest(text: string, readsOwners: boolean): Manifest | ManifestIssue {
  if (lacksEnd(text)) return { line: text.trimEnd().split(/\r\n?|\n/).length, message: CUT_BEFORE_END };
  const reader = new ManifestReader(readsOwners);
  const hasSignature = text.startsWith("#mtree");
  for (const line of splitLines(text, () => reader.directory)) {
    const isCut =
      line.ending === "backslash" || (line.ending === "none" && !looksWhole(line, hasSignature, readsOwners));
    const message = isCut ? CUT_IN_LINE : reader.read(line.words);
    if (message) return { line: line.number, message };
  }
  return reader.entries.size > 0 ? reader : { line: 1, message: "it has no entries" };
}
