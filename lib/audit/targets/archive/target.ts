// What an archive holds, as a target of the pipeline.
import { showPath } from "../../../fs/index.ts";
import { lazy } from "../../../internal/memo.ts";
import type { ListAudit } from "../../audit.ts";
import type { Content, Target } from "../../target.ts";
import { archiveAccounts } from "./accounts.ts";
import { findStartFaults } from "./container/start.ts";
import { findSystem, openContext } from "./context.ts";
import type { ArchiveEntry, ArchiveKind, Contents } from "./entries.ts";
import { ArchiveFault } from "./faults.ts";
import type { ImageSettings } from "./image/settings.ts";
import type { ArchiveOptions } from "./options.ts";
import { chooseStrip, stripFolders } from "./strip.ts";

/** The listing has already read every file. */
function contentOf({ path, content }: ArchiveEntry): Content {
  if (typeof content !== "object") return content;
  throw new ArchiveFault(`the content of ${showPath(path)} is needed, but ${content.reason}`);
}

function findOrigins(entries: readonly ArchiveEntry[], { name }: ImageSettings): Target<ArchiveEntry>["originOf"] {
  const layers = lazy(() => new Map(entries.map(({ path, layer }) => [path, layer])));
  return (path) => {
    const layer = layers().get(path);
    return layer === undefined ? name : `layer ${layer}${name === undefined ? "" : ` of ${name}`}`;
  };
}

export function toTarget(
  { entries: all, image }: Contents,
  kind: ArchiveKind,
  audit: ListAudit,
  options: ArchiveOptions,
): Target<ArchiveEntry> {
  // The container sees whole paths, so this must come before any folder is stripped.
  const startFaults = image && audit.hasChecks ? findStartFaults(all, image, options.user) : undefined;
  const strip = chooseStrip(kind, all, options);
  const stripped: ArchiveEntry[] = [];
  const entries = all.filter((entry) => {
    const path = stripFolders(entry, strip);
    if (path === undefined) {
      audit.report.skip("passedOver");
      stripped.push(entry);
    } else if (strip > 0) [entry.storedPath, entry.path] = [entry.path, path];
    return path !== undefined;
  });
  const isNpmPackage = strip > 0 && options.strip === undefined;
  /** If the archive is a system, what its paths start with. */
  const top = (audit.hasChecks || audit.hasOwners) && !isNpmPackage ? findSystem(kind, entries) : undefined;
  return {
    list: async () => entries,
    context: async () => ({ ...openContext(entries, stripped, top), isDebianPackage: kind === "deb", startFaults }),
    accounts: () => (kind === "zip" ? "a zip" : archiveAccounts(entries, top)),
    originOf: image && findOrigins(entries, image),
    read: async (files) => files.map(contentOf),
  };
}
