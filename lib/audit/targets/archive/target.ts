// An archive as a target. A fix first reads all of it as a check does, and then copies it with the new modes and owners.
import type { PathLike, Stats } from "node:fs";
import { stat } from "node:fs/promises";
import {
  attempt,
  BOOLEAN,
  checkFileOptions,
  defaultAdapter,
  fileError,
  findDestination,
  foreseeReplace,
  type OptionKind,
  type PathInput,
  replaceFile,
  showPath,
  systemError,
  toPath,
  toSystem,
} from "../../../fs/index.ts";
import { fail } from "../../../internal/error.ts";
import { GROUP_AND_OTHERS_BITS, RIGHTS_BITS } from "../../../mode/index.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import { ListAudit } from "../../audit.ts";
import { origins } from "../../config/load.ts";
import { chooseAction, JUDGE_OPTIONS } from "../../job.ts";
import type { RulesResult } from "../../result.ts";
import type { Content } from "../../target.ts";
import { archiveAccounts } from "./accounts.ts";
import { findSystem, openContext } from "./context.ts";
import type { ArchiveEntry, Listing } from "./entries.ts";
import { ArchiveFault } from "./faults.ts";
import { checkOutputName, detectFormat } from "./formats.ts";
import { type FixArchiveOptions, STRIP_OPTIONS } from "./options.ts";
import { type ArchiveInput, NO_PATH, pathOf, STANDARD_INPUT, withSource } from "./read/open.ts";
import { copyPipe, isSeekable } from "./read/source.ts";
import { chooseStrip, stripFolders } from "./strip.ts";

const FIX_OPTIONS: Record<string, OptionKind> = {
  output: ["the path of a file", (value) => !["", STANDARD_INPUT].includes(toPath(value as PathInput))],
  dryRun: BOOLEAN,
};

function chooseOutput(path: string | undefined, { output }: FixArchiveOptions): string {
  if (output !== undefined) return toPath(output);
  if (path !== undefined && path !== STANDARD_INPUT) return path;
  const what = path ? "standard input" : "bytes, a Blob or a stream";
  fail("INVALID_OPTION", `A fix of ${what} needs a file to write: give --output FILE, or { output }`, path);
}

/** The listing has already read every file. */
function contentOf({ path, content }: ArchiveEntry): Content {
  if (typeof content !== "object") return content;
  throw new ArchiveFault(`the content of ${showPath(path)} is needed, but ${content.reason}`);
}

/** The new modes go to the places that the first reading found, which is safe only if the file is still the same. */
async function requireUnchanged(path: string, before: Stats): Promise<void> {
  const now = await attempt("read", path, stat(toSystem(path) as PathLike));
  if ((["ino", "size", "mtimeMs"] as const).some((key) => now[key] !== before[key])) {
    throw fileError("fix", path, systemError("ESTALE", "another program changed it during the fix"));
  }
}

/** The copy of a private archive is private too. With an ACL, the group's bits do not say what the group may do. */
function modeOfCopy(path: string, { mode }: Stats): number {
  const hasAcl = defaultAdapter.aclsSync?.([toSystem(path)])?.[0]?.length;
  return mode & RIGHTS_BITS & ~(hasAcl ? GROUP_AND_OTHERS_BITS : 0);
}

export function auditArchive(
  input: ArchiveInput,
  config: RulesConfig | undefined,
  options: FixArchiveOptions,
  writes: boolean,
): Promise<RulesResult> {
  checkFileOptions(options, { ...JUDGE_OPTIONS, ...STRIP_OPTIONS, ...(writes && FIX_OPTIONS) });
  const [path, action, { signal }] = [pathOf(input), chooseAction(writes, options), options];
  const [root, output] = [path ?? NO_PATH, writes ? chooseOutput(path, options) : undefined];
  const isBorrowed = config?.git === true && origins.get(config)?.isFound === true;
  const audit = new ListAudit({ root, options, action, config, isBorrowed });

  return withSource(input, signal, async (original) => {
    const format = detectFormat(original);
    const destination = output === undefined ? undefined : await findDestination(output);
    const source = destination && !isSeekable(original) ? await copyPipe(original, destination.name, signal) : original;
    const hasToWrite = (changes: readonly unknown[]): boolean => changes.length > 0 || options.output !== undefined;

    const needsTexts = audit.hasChecks || audit.hasOwners;
    let listing: Listing;
    const stripped: ArchiveEntry[] = [];
    /** If the archive is a system, what its paths start with. */
    let top: string | undefined;
    const result = audit.run<ArchiveEntry>({
      async list() {
        listing = await format.list(source, {
          signal,
          onProgress: audit.report.progress,
          keepsTexts: needsTexts,
          keepsOwnerNames: audit.hasOwners,
        });
        const { entries } = listing;
        const strip = chooseStrip(entries, options);
        const kept = entries.filter((entry) => {
          const path = stripFolders(entry, strip);
          if (path === undefined) {
            audit.report.skip("passedOver");
            stripped.push(entry);
          } else if (strip > 0) [entry.storedPath, entry.path] = [entry.path, path];
          return path !== undefined;
        });
        const isNpmPackage = strip > 0 && options.strip === undefined;
        if (needsTexts && !isNpmPackage) top = findSystem(kept);
        return kept;
      },
      context: async (entries) => openContext(entries, stripped, top),
      accounts: (entries) => (format.holdsOwners ? archiveAccounts(entries, top) : format.title),
      read: async (files) => files.map(contentOf),
      async prepare(changes) {
        if (options.output !== undefined) checkOutputName(toPath(options.output), format);
        if (changes.length > 0 && listing.obstacle) {
          return { cause: systemError("ECANCELED", `${listing.obstacle}; fix the archive before it is signed`) };
        }
        if (destination && action === "dry-run" && hasToWrite(changes)) await foreseeReplace(destination);
        return undefined;
      },
      async apply(changes) {
        if (!destination || !hasToWrite(changes)) return undefined;
        await replaceFile(destination, changes.length > 0 ? listing.rewrite(changes) : source.chunks(), {
          modeIfNew: original.stat && !destination.existing ? modeOfCopy(root, original.stat) : 0o666,
          signal,
          async beforeRename() {
            // Windows does not replace a file that is open.
            await source.close();
            if (original.stat) await requireUnchanged(root, original.stat);
          },
        });
        return undefined;
      },
    });
    return result.finally(() => source.close());
  });
}
