// Which images a tar holds, and which files each is made of. Docker lists them in manifest.json, and an OCI layout in
// index.json. Since Docker 25, `docker save` writes both.
import { damaged } from "../faults.ts";
import type { Json, Store } from "./store.ts";

export interface Manifest {
  readonly tag: unknown;
  /** The names of its files, from the top of the layout. */
  readonly config: string;
  readonly layers: readonly string[];
}

/** Go writes an empty list as `null`. */
export function listOf(value: unknown, what: string): readonly unknown[] {
  if (value === undefined || value === null || Array.isArray(value)) return value ?? [];
  throw damaged(`the image's ${what} is not a list`);
}

export function textOf(value: unknown, what: string): string {
  if (value === undefined || value === null || typeof value === "string") return value ?? "";
  throw damaged(`the image has something other than text in its ${what}`);
}

export function textsOf(value: unknown, what: string): string[] {
  return listOf(value, what).map((item) => textOf(item, what));
}

export function readDockerManifests(store: Store): Manifest[] {
  return listOf(store.json("manifest.json"), "manifest.json").map((item) => {
    const { RepoTags, Config, Layers }: Json = Object(item);
    return { tag: Object(RepoTags)[0], config: textOf(Config, "Config"), layers: textsOf(Layers, "Layers") };
  });
}

/** The name of the file that a descriptor is for. */
function fileOf(descriptor: unknown): string {
  return `blobs/${textOf(Object(descriptor).digest, "digest").replace(":", "/")}`;
}

function tagOf(descriptor: unknown): unknown {
  const annotations = Object(Object(descriptor).annotations);
  return annotations["io.containerd.image.name"] ?? annotations["org.opencontainers.image.ref.name"];
}

/** A layout may also hold signatures, attestations and Helm charts, which have manifests too. */
function isOfImage(config: unknown, layers: readonly unknown[]): boolean {
  const hasType = (descriptor: unknown, type: RegExp): boolean => {
    const { mediaType } = Object(descriptor);
    return mediaType === undefined || type.test(mediaType);
  };
  const hasTars = layers.length === 0 || layers.some((layer) => hasType(layer, /\.(layer|rootfs)\..*tar/));
  return hasTars && hasType(config, /\.(image\.config|container\.image)\.v1\+json$/);
}

/** Docker's index also lists the platforms that were never pulled. With `skipsAbsent`, those are no error. */
export function readOciManifests(store: Store, skipsAbsent: boolean): Manifest[] {
  const manifests: Manifest[] = [];
  /** The indexes and manifests, each with its tag. The loop also reaches those that it adds. */
  const files = new Map<string, unknown>([["index.json", undefined]]);
  for (const [name, tag] of files) {
    if (skipsAbsent && !store.has(name)) continue;
    const { manifests: below, config, layers: given } = store.json(name);
    for (const descriptor of listOf(below, "manifests")) {
      if (!files.has(fileOf(descriptor))) files.set(fileOf(descriptor), tag ?? tagOf(descriptor));
    }
    const layers = listOf(given, "layers");
    if (config === undefined || !isOfImage(config, layers) || (skipsAbsent && !store.has(fileOf(config)))) continue;
    manifests.push({ tag, config: fileOf(config), layers: layers.map(fileOf) });
  }
  return manifests;
}
