// A check or a fix of an archive, from the options to the result.
import {
  BOOLEAN,
  checkFileOptions,
  findDestination,
  type OptionKind,
  type PathInput,
  showPath,
  toPath,
  USER,
} from "../../../fs/index.ts";
import { fail } from "../../../internal/error.ts";
import type { RulesConfig } from "../../../rules/index.ts";
import { ListAudit } from "../../audit.ts";
import { origins } from "../../config/load.ts";
import { chooseAction, JUDGE_OPTIONS } from "../../job.ts";
import { detectFormat } from "./formats.ts";
import { type ArchiveOptions, type ArchiveResult, type FixArchiveOptions, STRIP_OPTIONS } from "./options.ts";
import { type ArchiveInput, NO_PATH, pathOf, STANDARD_INPUT, withSource } from "./read/open.ts";
import { copyPipe, isSeekable } from "./read/source.ts";
import { toTarget } from "./target.ts";
import { openWriter } from "./write.ts";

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

export function auditArchive(
  input: ArchiveInput,
  config: RulesConfig | undefined,
  options: ArchiveOptions & FixArchiveOptions,
  writes: boolean,
): Promise<ArchiveResult> {
  checkFileOptions(options, { ...JUDGE_OPTIONS, ...STRIP_OPTIONS, ...(writes ? FIX_OPTIONS : { user: USER }) });
  const [path, action, { signal, user }] = [pathOf(input), chooseAction(writes, options), options];
  const [root, output] = [path ?? NO_PATH, writes ? chooseOutput(path, options) : undefined];
  const isBorrowed = config?.git === true && origins.get(config)?.isFound === true;
  const audit = new ListAudit({ root, options, action, config, isBorrowed });

  return withSource(input, signal, async (original) => {
    const format = detectFormat(original);
    const destination = output === undefined ? undefined : await findDestination(output);
    const source = destination && !isSeekable(original) ? await copyPipe(original, destination.name, signal) : original;
    try {
      const listing = await format.list(source, {
        signal,
        onProgress: audit.report.progress,
        keepsTexts: audit.hasChecks || audit.hasOwners,
        keepsOwnerNames: audit.hasOwners,
      });
      const { kind, contents } = listing;
      if (user !== undefined && (kind !== "image" || !audit.hasChecks)) {
        const reason = kind === "image" ? "the rules do not turn the checks on" : "it is no image";
        fail("INVALID_OPTION", `Cannot try ${showPath(root)} as another user: ${reason}`, user);
      }
      const fix = destination && { root, original: original.stat, source, format, destination, options };
      const writer = fix && openWriter(listing, fix);
      const targets = contents.map((each) => ({ ...toTarget(each, kind, audit, options), ...writer }));
      const result = await audit.run(targets);
      return kind === "tar" || kind === "zip" ? result : { ...result, kind };
    } finally {
      await source.close();
    }
  });
}
