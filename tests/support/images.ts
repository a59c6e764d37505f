// Container images for tests, made by hand so that a layer can hold anything.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { tarEntry, tarOf, testWithArchivers, withoutCompressors } from "./archives.ts";
import { execute, findProgram } from "./files.ts";
import { withoutRoot } from "./programs.ts";

const withoutTools = ["umoci", "skopeo", "buildah", "busybox"].every((name) => findProgram(name))
  ? undefined
  : "umoci, skopeo, buildah and busybox";

export function testWithImages(name, body) {
  testWithArchivers(name, body, withoutRoot ?? withoutCompressors ?? withoutTools);
}

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

const octal = (number) => number.toString(8).padStart(7, "0");

/** An entry of a layer, with the options of `tarEntry` and its owners. */
export function entry(name, { uid = 0, gid = 0, ...options } = {}) {
  return tarEntry(name, { ...options, fields: { 108: octal(uid), 116: octal(gid) } });
}
export const folder = (name, mode = 0o755, owners = {}) => entry(`${name}/`, { type: "5", mode, ...owners });
export const file = (name, mode = 0o644, data = "", owners = {}) => entry(name, { mode, data, ...owners });
export const symlink = (name, link) => entry(name, { type: "2", mode: 0o777, link });
export const hardLink = (name, link) => entry(name, { type: "1", link });

export const PACKERS = {
  plain: ["", (tar) => tar],
  gzip: ["+gzip", gzipSync],
  zstd: ["+zstd", (tar) => Buffer.from(execute("zstd", ["-c"], { input: tar, encoding: "latin1" }).stdout, "latin1")],
};

/** An image's files by their names, to be changed or given to `packFiles`. Each layer is a list of entries, or a whole tar. */
export function describeImage(layers, config = {}, { packer = "plain", tag = "app", more = {} } = {}) {
  const files = new Map();
  const add = (mediaType, content) => {
    const bytes = Buffer.isBuffer(content) ? content : Buffer.from(JSON.stringify(content));
    files.set(`blobs/sha256/${sha256(bytes)}`, bytes);
    return {
      mediaType: `application/vnd.oci.image.${mediaType}`,
      digest: `sha256:${sha256(bytes)}`,
      size: bytes.length,
    };
  };
  const tars = layers.map((layer) => (Array.isArray(layer) ? tarOf(...layer) : layer));
  const rootfs = { type: "layers", diff_ids: tars.map((tar) => `sha256:${sha256(tar)}`) };
  const [suffix, pack] = PACKERS[packer];
  const manifest = {
    schemaVersion: 2,
    config: add("config.v1+json", { architecture: "amd64", os: "linux", config, rootfs, ...more }),
    layers: tars.map((tar) => add(`layer.v1.tar${suffix}`, pack(tar))),
  };
  const descriptor = {
    ...add("manifest.v1+json", manifest),
    annotations: { "org.opencontainers.image.ref.name": tag },
  };
  const nameOf = ({ digest }) => `blobs/${digest.replace(":", "/")}`;
  const forDocker = { Config: nameOf(manifest.config), RepoTags: [tag], Layers: manifest.layers.map(nameOf) };
  return { files, descriptor, forDocker, manifestName: nameOf(descriptor) };
}

/** The files of an OCI layout. */
export function ociFiles(...images) {
  const index = { schemaVersion: 2, manifests: images.map(({ descriptor }) => descriptor) };
  return new Map([
    ...images.flatMap(({ files }) => [...files]),
    ["index.json", JSON.stringify(index)],
    ["oci-layout", '{"imageLayoutVersion":"1.0.0"}'],
  ]);
}

/** The files that `docker save` writes, but for an index. */
export function dockerFiles(...images) {
  const manifest = JSON.stringify(images.map(({ forDocker }) => forDocker));
  return new Map([...images.flatMap(({ files }) => [...files]), ["manifest.json", manifest]]);
}

export function packFiles(files) {
  return tarOf(...Array.from(files, ([name, data]) => tarEntry(name, { data })));
}

/** A tar of an OCI layout with one image. */
export function imageOf(layers, config = {}, options = {}) {
  return packFiles(ociFiles(describeImage(layers, config, options)));
}

/** Has umoci unpack an image, with the tag `app`, into `bundle`. Gives whether it could. */
export function unpack(at, image) {
  writeFileSync(at("image.tar"), image);
  const script = `umask 022; rm -rf layout bundle; mkdir layout; tar -xf image.tar -C layout; umoci unpack --image layout:app bundle`;
  return execute("sh", ["-ec", script], { cwd: at() }).status === 0;
}
