// The rest of a repository, as evidence for the built-in checks.
import { TextProbe } from "../../../rules/index.ts";
import type { Context } from "../../target.ts";
import type { Git } from "./program/git.ts";
import type { Repository } from "./program/repository.ts";
import { readBlobs, readWithOneGit, type StagedBlob } from "./read/blobs.ts";
import { type KnownBlobs, toBlobs } from "./read/content.ts";
import { fromGitPath, type IndexEntry, type Listings, listIndex } from "./read/entries.ts";

/** A partial clone lacks some blobs. That is no failure here, since the job is not for those files. */
async function keepPresent<Blob extends { readonly objectId: string }>(
  git: Git,
  blobs: readonly Blob[],
): Promise<Blob[]> {
  const options = ["--objects", "--missing=allow-any", "--ignore-missing", "--stdin"];
  const output = await git.output(["rev-list", ...options], blobs.map(({ objectId }) => `${objectId}\n`).join(""));
  const present = new Set(output.split(/\s+/));
  return blobs.filter(({ objectId }) => present.has(objectId));
}

async function readTexts(
  git: Git,
  files: readonly IndexEntry[],
  onText: (file: IndexEntry, text: string) => void,
): Promise<void> {
  const onRead = (file: IndexEntry, probe: TextProbe): void => {
    const text = probe.finish();
    if (text !== undefined) onText(file, text);
  };
  for (let left = files; left.length > 0; ) {
    const count = await readWithOneGit(git, left, (_file, size) => new TextProbe(size), onRead);
    left = count > 0 ? left.slice(count) : await keepPresent(git, left.slice(1));
  }
}

/** `isHook` says that the job is for some files of the next commit. */
export async function openContext(
  { git, top }: Repository,
  listings: Listings,
  known: KnownBlobs,
  isHook: boolean,
): Promise<Context<IndexEntry>> {
  const isAtTop = top === git.root;
  const kindOf = (blob?: StagedBlob) => (typeof blob?.found === "string" ? blob.found : undefined);
  return {
    setting: "git",
    prefix: isAtTop ? "" : fromGitPath((await git.output(["rev-parse", "--show-prefix"])).slice(0, -1)),
    listAll: () => (isAtTop ? listings.index() : listIndex(git.at(top))),
    async listCleared() {
      const changes = isHook ? await listings.staged() : [];
      return new Set(changes.filter(({ isCleared }) => isCleared).map(({ path }) => path));
    },
    async readKinds(files) {
      const blobs = toBlobs(files, known);
      const unique = [...new Set(blobs)];
      if (await readBlobs(git, unique)) await readBlobs(git, await keepPresent(git, unique));
      return blobs.map(kindOf);
    },
    readTexts: (files, onText) => readTexts(git, files, onText),
  };
}
