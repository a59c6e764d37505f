// Whether a tar holds images. A tar with layers counts even if its list of images is damaged, so that it is refused.
import type { ArchiveEntry } from "../entries.ts";
import { ArchiveFault } from "../faults.ts";
import { findTopFolder } from "../strip.ts";
import type { Blob } from "./blobs.ts";
import { type Manifest, readDockerManifests, readOciManifests } from "./manifests.ts";
import { Store } from "./store.ts";

export interface Layout {
  readonly store: Store;
  /** One for each image. */
  readonly manifests: readonly Manifest[];
}

/** Docker's manifest.json is a list of objects with these keys. That of a web app or of a browser's extension is an object. */
const DOCKERS_MANIFEST = /^\s*\[\s*\{.*"(Config|Layers)"\s*:/s;
const OTHER_MANIFEST = /^\s*\{/;

/** It gives `undefined` for a tar that is no image. */
export function openLayout(entries: readonly ArchiveEntry[], blobs: ReadonlyMap<string, Blob>): Layout | undefined {
  if (blobs.size === 0) return undefined;
  const folder = findTopFolder(entries);
  const top = folder === undefined ? "" : `${folder}/`;
  const store = new Store(top, entries, blobs);
  const hasLayer = [...blobs.values()].some(({ content }) => typeof content === "object" && "entries" in content);
  const list = blobs.get(`${top}manifest.json`)?.content;
  const text = typeof list === "string" ? list : "";
  const isOci = store.has("oci-layout") || (hasLayer && store.has("index.json"));
  const mayBeDocker = hasLayer && !isOci && (list !== undefined || store.has("repositories"));
  const isDocker = DOCKERS_MANIFEST.test(text) || (mayBeDocker && !OTHER_MANIFEST.test(text));
  if (!isDocker && !isOci) return undefined;

  const all = [...(isDocker ? readDockerManifests(store) : []), ...(isOci ? readOciManifests(store, isDocker) : [])];
  // An image that has several tags is listed once for each.
  const byConfig = new Map<string, Manifest>();
  for (const manifest of all) if (!byConfig.has(manifest.config)) byConfig.set(manifest.config, manifest);
  if (byConfig.size === 0) throw new ArchiveFault("it has the layout of an image, with no image in it");
  return { store, manifests: [...byConfig.values()] };
}
