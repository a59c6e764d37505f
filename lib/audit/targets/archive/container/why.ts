// The answer of `modebits why`, for the files inside an image or another system.
import {
  type ActionOutcome,
  checkFileOptions,
  describeConsent,
  describeRefusal,
  join,
  type PathInput,
  readAction,
  SIGNAL,
  toPath,
  USER,
} from "../../../../fs/index.ts";
import { fail } from "../../../../internal/error.ts";
import type { Input, Rights } from "../../../../mode/index.ts";
import { findSystem } from "../context.ts";
import type { ArchiveEntry, Contents, Listing } from "../entries.ts";
import { ArchiveFault } from "../faults.ts";
import { detectFormat } from "../formats.ts";
import { unpackLayers } from "../image/file-tree.ts";
import { Tally } from "../limits.ts";
import type { ArchiveExplanation, ExplainArchiveOptions } from "../options.ts";
import { type ArchiveInput, withSource } from "../read/open.ts";
import { findDockerfileLines } from "./dockerfile.ts";
import { ContainerFiles } from "./files.ts";
import { ContainerAccounts } from "./user.ts";

const UNLESS = "SELinux, a read-only root or something that you mount there";
const NO_SHELL =
  "The image has no /bin/sh, so RUN cannot work in it. Give the same owner or mode with --chown or --chmod, in the COPY that adds the file.";

/** The files of the one system that an archive holds, with their paths from its root. */
function openSystem({ kind, contents }: Listing): Contents {
  if (contents.length > 1)
    throw new ArchiveFault(`it holds ${contents.length} images: save the one that you ask about`);
  const [only] = contents as [Contents];
  if (only.image) return only;
  const top = kind === "zip" ? undefined : findSystem(kind, only.entries);
  if (top === undefined) throw new ArchiveFault("it is no image or system, so its files have no place or owners yet");
  const fromTop = (entry: ArchiveEntry): ArchiveEntry => ({
    ...entry,
    path: entry.path.slice(top.length),
    linkTarget: entry.isHardLink ? entry.linkTarget?.slice(top.length) : entry.linkTarget,
  });
  return {
    entries: unpackLayers([only.entries.filter(({ path }) => `${path}/`.startsWith(top)).map(fromTop)], new Tally()),
  };
}

function describeOutcome(outcome: ActionOutcome, userName: string): string {
  return outcome.refusal ? describeRefusal(outcome.refusal, userName) : describeConsent(outcome, UNLESS);
}

export async function explainInside(
  input: ArchiveInput,
  pathInput: PathInput,
  action: Input<typeof Rights>,
  options: ExplainArchiveOptions,
): Promise<ArchiveExplanation> {
  checkFileOptions(options, { user: USER, signal: SIGNAL });
  const [given, wanted, { signal }] = [toPath(pathInput), readAction(action), options];
  const { entries, image } = await withSource(input, signal, async (source) =>
    openSystem(await detectFormat(source).list(source, { signal, keepsTexts: true })),
  );
  const asked = options.user ?? image?.user;
  if (asked === undefined)
    fail("INVALID_OPTION", "Only an image has a user of its own: give --user, or { user }", options);
  const files = new ContainerFiles(entries, image?.volumes ?? []);
  const accounts = new ContainerAccounts(files);
  const user = accounts.requireUser(asked);
  const path = given === "" || given.startsWith("/") ? given : join(image?.workingDirectory ?? "/", given);

  const { outcome, broken, doubt } = files.ask(path, wanted, user);
  if (!outcome && doubt === undefined) throw broken;
  const { refusal, explanation } = outcome ?? {};
  const inImage = outcome && describeOutcome(outcome, accounts.nameOf("uid", user.uid));
  const remedies = refusal
    ? findDockerfileLines(refusal, outcome?.isNew ? path : undefined, { files, accounts, user: image?.user ?? "" })
    : [];
  return {
    allowed: doubt === undefined ? !refusal : null,
    steps: explanation?.steps ?? [],
    verdict: [doubt && `That cannot be told, since ${doubt}.`, doubt && inImage && "By the image's own files:", inImage]
      .filter(Boolean)
      .join(" "),
    remedies,
    notes: remedies.length > 0 && image && !files.find("/bin/sh") ? [NO_SHELL] : [],
  };
}
