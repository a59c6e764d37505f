// What a file's path says about it.
import type { Subject } from "./check.ts";

/** Each table is a list of regular expressions, with spaces between them. */
function anyOf(table: string): string {
  return `(?:${table.trim().split(/\s+/).join("|")})`;
}

const NEVER = "(?!)";

/** Gives a test for the paths that end in one of the names, or in one of the extensions. */
export function nameTest(names: string, extensions: string = NEVER): (path: string) => boolean {
  const pattern = new RegExp(`(?:^|/)${anyOf(names)}$|\\.${anyOf(extensions)}$`, "i");
  return (path) => pattern.test(path);
}

export function extensionTest(extensions: string): (path: string) => boolean {
  return nameTest(NEVER, extensions);
}

function folderTest(folders: string): (path: string) => boolean {
  const pattern = new RegExp(`(?:^|/)${anyOf(folders)}/`, "i");
  return (path) => pattern.test(path);
}

/** Documents, data, media, and the source of compiled languages. */
export const hasDataName: (path: string) => boolean = nameTest(
  String.raw`(un)?licen[cs]e(-\w+)? copying notice readme authors changelog codeowners dockerfile
    \.(editorconfig|gitattributes|gitmodules|npmignore|dockerignore|eslintignore|eslintrc|prettierrc|babelrc)`,
  String.raw`md markdown rst adoc txt pdf html? css scss less map d\.[cm]?ts csv tsv json[c5l]? ya?ml toml xml xsd lock po
    png jpe?g gif webp ico svg ttf otf eot woff2? mp[34] ogg wav zip gz tgz
    c h cc cpp hpp go rs java kt cs swift proto sln (vcx|cs)proj`,
);

/** The archives that can be checked. */
export const hasArchiveName: (path: string) => boolean = extensionTest(
  String.raw`tar(\.(gz|xz|zst|bz2))? tgz txz tzst tbz2? zip jar whl gem crate u?deb conda`,
);

/** Modules and settings. With no `#!` they are most likely loaded by another program, but a shell could run some. */
export const hasSourceName: (path: string) => boolean = nameTest(
  String.raw`\.gitignore \.gitkeep \.htaccess makefile [^/]+\.(plugin|theme|completion)\.(ba|z)sh`,
  "[cm]?[jt]sx? vue py rb php lua sql conf cfg ini properties zsh-theme",
);

/** Files that are there for tests or as examples, or belong to another project. A conda package keeps its build in `info`. */
export const isFixture: (path: string) => boolean = folderTest(
  `_*fixtures?_* test[-_]?(data|files|cases) __(snapshots|mocks)__ tests?/(resources|data|assets|files)
    vendor(ed|s)? _vendor third[-_]?party deps extern(al)? node_modules site-packages
    share/doc info/(recipe|test|licenses)`,
);

const isInSamples = folderTest(
  "_*tests?_* [^/]+[-_]tests testing spec e2e examples? samples? demos? docs? benchmarks?",
);

/** Only the folder counts: a key that is called test.key may well be that of a real test server. */
export function isSampleKey(path: string): boolean {
  return isFixture(path) || isInSamples(path);
}

const hasShellName = nameTest("[^/.]+", "sh bash");

/** Whether a file is of a kind that could be run. A shell runs text that has no `#!`, so that counts if its name fits. */
export function mayBeCommand({ path, content }: Subject): boolean {
  if (content === "other") return hasShellName(path) && !hasDataName(path);
  return content !== undefined && content !== "library" && content !== "private-key";
}
