// Whether a file is meant to be run, by the strongest evidence that there is.
import type { Purpose, Setting, Subject } from "../checks/check.ts";
import { extensionTest, isFixture, nameTest } from "../checks/names.ts";
import { isRunnable } from "../content/kinds.ts";
import type { Mentions, Places } from "./mentions.ts";
import { findPeers, groupOf, type PeerGroup } from "./peers.ts";
import type { Project, ProjectFile } from "./project.ts";
import { searchMentions } from "./search.ts";
import type { Verb } from "./uses.ts";

const isRunByName = nameTest(String.raw`gradlew mvnw debian/rules \.githooks/(pre|post|commit|prepare)-[\w-]+`);

const isTemplate = nameTest(
  "(_*templates?|skel(eton)?)/.+",
  "in tpl tmpl template j2 jinja2? erb ejs hbs dist example sample",
);

/** These often have a `#!` only to tell an editor their language. */
const isLoadedByName = nameTest(
  String.raw`(conf|setup|conftest|__init__|__main__|test_[^/]+|[^/]+_test)\.py [^/]+\.(test|spec|config)\.\w+ rakefile
    (_[^/]+|lib|utils?|common|helpers?|functions|env|vars)\.sh \.[^/.]*(rc|profile|env) \.husky/.+ debian/([^/]+\.)?((pre|post)(inst|rm)|config|init) [^/]*completions?(/[^/]+|\.\w+)`,
  String.raw`bats bash zsh zsh-theme fish ps1 t pm inc elf debug so(\.\d+)*`,
);

const isModule = extensionTest("[cm]?[jt]s py");
const isBelowTests = nameTest("(_*tests?_*|spec)/[^/]+/.+");
const isOnPath = nameTest("(s?bin|libexec)/[^/]+");

const DOUBTFUL_USES: readonly (readonly [Verb, string])[] = [
  ["sources", "sourced by"],
  ["imports", "imported by"],
  ["interprets", "given to an interpreter by"],
  ["chmods", "given a mode by"],
  ["installs", "installed by"],
];

function findProof(path: string, { runs }: Places, setting: Setting): string | undefined {
  // A system's scripts often run whatever is switched on, so that proves nothing there.
  if (runs && setting !== "system") return `run by ${runs}`;
  return isRunByName(path) ? "a file of this name is run by its path" : undefined;
}

function findDoubtInPath(path: string, setting: Setting): string | undefined {
  if (isFixture(path)) return "it is a fixture, or vendored";
  if (isTemplate(path)) return "it is a template";
  if (setting === "system") return isOnPath(path) ? undefined : "outside bin, it may be switched off";
  if (setting === "package" && isModule(path)) return "a module that starts with #!";
  return isLoadedByName(path) ? "a file of this name is loaded by another program" : undefined;
}

function findDoubtInUse(places: Places): string | undefined {
  const use = DOUBTFUL_USES.find(([verb]) => places[verb]);
  return use && `${use[1]} ${places[use[0]]}`;
}

/** A peer that a fix is sure to repair counts as executable already. Otherwise a second fix could find more. */
function findDoubtInPeers({ size, lacking }: PeerGroup, mentions: Mentions, setting: Setting): string | undefined {
  const staying = lacking.filter((path) => {
    const places = mentions.of(path);
    return !findProof(path, places, setting) && !(places.bin && setting === "git");
  });
  // The file itself is one of them, and is no peer of its own.
  if (2 * (staying.length - 1) > size - 1) return "most scripts beside it are not executable";
  return staying.length === size && lacking.some(isBelowTests) ? "a script among the files of a test" : undefined;
}

/** Gathers the evidence on some files, and gives a function that tells the purpose of each. */
export async function findPurposes<File extends ProjectFile>(
  subjects: readonly Subject[],
  project: Project<File>,
): Promise<(subject: Subject) => Purpose | undefined> {
  const { setting } = project;
  const open = subjects
    .filter(({ path, content }) => isRunnable(content) && !findDoubtInPath(path, setting))
    .map(({ path }) => path);
  const peers = await findPeers(open, project);
  const inQuestion = [...subjects.map(({ path }) => path), ...[...peers.values()].flatMap(({ lacking }) => lacking)];
  const mentions = await searchMentions(inQuestion, open, project);
  const doubtsInPeers = new Map([...peers].map(([key, group]) => [key, findDoubtInPeers(group, mentions, setting)]));

  const asked = new Set(subjects);
  return (subject) => {
    if (!asked.has(subject)) return undefined;
    const { path, content, hasOtherNames } = subject;
    const places = mentions.of(path);
    const proof = findProof(path, places, setting);
    if (proof) return { verdict: "certain", reason: proof };
    if (places.bin) return { verdict: isRunnable(content) ? "bin" : "doubtful", reason: `a bin in ${places.bin}` };
    if (!isRunnable(content)) return undefined;
    const doubt =
      findDoubtInPath(path, setting) ??
      findDoubtInUse(places) ??
      (hasOtherNames ? undefined : doubtsInPeers.get(groupOf(path)));
    if (doubt) return { verdict: "doubtful", reason: doubt };
    return { verdict: "likely", reason: content === "executable" ? "it is a program" : "it starts with #!" };
  };
}
