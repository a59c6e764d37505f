// The images in a tar from `docker save`, or of an OCI layout.
import { printable } from "../../../../internal/quote.ts";
import type { ArchiveEntry, Contents } from "../entries.ts";
import { ArchiveFault, damaged } from "../faults.ts";
import { checkLimit, Tally } from "../limits.ts";
import type { Source } from "../read/source.ts";
import { type ListOptions, readAgainIfMissed } from "../reading.ts";
import { listTar } from "../tar/list.ts";
import type { Packing } from "../tar/packings.ts";
import { Blobs } from "./blobs.ts";
import { unpackLayers } from "./file-tree.ts";
import { openLayout } from "./layout.ts";
import { listOf, type Manifest, textOf, textsOf } from "./manifests.ts";
import type { ImageSettings } from "./settings.ts";
import type { Json, Store } from "./store.ts";

/** What Docker gives a container whose image sets none. */
const DEFAULT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

function readSettings(config: Json, name: string | undefined): ImageSettings {
  const { User, Entrypoint, Cmd, WorkingDir, Env, Volumes }: Json = Object(config.config);
  const path = textsOf(Env, "Env").findLast((variable) => variable.startsWith("PATH="));
  const [entrypoint, volumes] = [textsOf(Entrypoint, "Entrypoint"), Object.keys(Object(Volumes))];
  for (const volume of volumes) checkLimit("name", volume.length);
  return {
    name,
    user: textOf(User, "User"),
    // `ENTRYPOINT [""]` is how a Dockerfile removes the entry point of its base image.
    command: [...(entrypoint.join() === "" ? [] : entrypoint), ...textsOf(Cmd, "Cmd")],
    workingDirectory: textOf(WorkingDir, "WorkingDir").replace(/^\/?/, "/"),
    searchPath: path?.slice("PATH=".length) ?? DEFAULT_PATH,
    volumes,
  };
}

/** Such as `app:1.0 for arm64`. An image with no tag goes by the start of its id. */
function nameImage({ tag, config: file }: Manifest, { architecture, variant }: Json): string {
  const platform = [architecture, variant].filter((part) => typeof part === "string").join("/");
  const name = typeof tag === "string" ? tag : (/[\da-f]{12}/.exec(file)?.[0] ?? file);
  return printable(`${name.slice(0, 200)}${platform && ` for ${platform.slice(0, 40)}`}`);
}

function unpackImages(store: Store, manifests: readonly Manifest[]): Contents[] {
  const tally = new Tally();
  return manifests.map((manifest) => {
    checkLimit("layers", manifest.layers.length);
    const config = store.json(manifest.config);
    if (config.os === "windows") throw new ArchiveFault("it is an image for Windows, whose files have no modes");
    const digests = listOf(Object(config.rootfs).diff_ids, "diff_ids");
    if (digests.length !== manifest.layers.length) {
      throw damaged(`an image has ${manifest.layers.length} layers, and its config says ${digests.length}`);
    }
    const layers = manifest.layers.map((name, index) => store.layer(name, digests[index]).entries);
    const image = readSettings(config, manifests.length > 1 ? nameImage(manifest, config) : undefined);
    return { entries: unpackLayers(layers, tally), image };
  });
}

/** A tar's own entries, and the images in it if it is made of such. */
export async function listTarWithImages(
  source: Source,
  packing: Packing,
  options: ListOptions,
  otherNames: ReadonlySet<string> = new Set(),
): Promise<{ readonly entries: ArchiveEntry[]; readonly images?: Contents[] }> {
  const { entries, blobs } = await readAgainIfMissed(source, options, async (reading) => {
    const { findBorrower, byPath } = new Blobs(reading, otherNames);
    return {
      entries: await listTar(packing.open(), reading, { isCompressed: packing.isCompressed, findBorrower }),
      blobs: byPath,
    };
  });
  const layout = openLayout(entries, blobs);
  if (!layout) return { entries };
  const { store, manifests } = layout;
  const unread = manifests.flatMap(({ config, layers }) => [config, ...layers]).filter((name) => store.isUnread(name));
  if (unread.length > 0 && otherNames.size === 0 && source.canRepeat) {
    return listTarWithImages(source, packing, options, new Set(unread.map((name) => store.locate(name))));
  }
  return { entries, images: unpackImages(store, manifests) };
}
