// Container images: which files are judged, and what is refused.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { checkArchive, fixArchive, scanArchive } from "modebits/rules";
import { paxEntry, programWithTables, tarEntry, tarOf } from "../support/archives.ts";
import {
  describeImage,
  dockerFiles,
  entry,
  file,
  folder,
  hardLink,
  imageOf,
  ociFiles,
  packFiles,
  sha256,
  symlink,
  testWithImages,
  unpack,
} from "../support/images.ts";
import { sample } from "../support/property.ts";
import { slowTest } from "../support/test.ts";

const LETTERS = { directory: "d", file: "f", symlink: "l", fifo: "p" };

async function listed(archive) {
  const lines = [];
  for await (const { path, type, mode, uid, gid } of scanArchive(archive)) {
    lines.push(`${path} ${LETTERS[type]} ${mode.toString(8)} ${uid}:${gid}`);
  }
  return lines.sort();
}

const listedOnDisk = (sh) => sh("find bundle/rootfs -printf '%P %y %m %U:%G\\n'").trimEnd().split("\n").sort();

const findings = ({ differences, problems }) =>
  [...differences, ...problems].map(({ path, reason }) => `${path}: ${reason}`);

const streamOf = (bytes) => new Blob([bytes]).stream();

const anyPath = fc
  .array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 })
  .map((names) => names.join("/"));
const anyOwners = fc.record({ uid: fc.nat(3), gid: fc.nat(3) });
const anyMode = fc.constantFrom(0o755, 0o700, 0o644, 0o2775, 0o4711);
/** Files have names of their own, or most stacks would put an entry below a file. A few still meet a folder's. */
const anyFilePath = fc.oneof({ weight: 4, arbitrary: anyPath.map((path) => path.replace(/\w$/, "$&.f")) }, anyPath);
const anyEntry = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(anyPath, anyMode, anyOwners).map((parts) => folder(...parts)) },
  {
    weight: 4,
    arbitrary: fc.tuple(anyFilePath, anyMode, anyOwners).map(([path, mode, owners]) => file(path, mode, "x", owners)),
  },
  {
    weight: 2,
    arbitrary: fc
      .tuple(anyPath, fc.constantFrom("", "/", "../"), anyPath)
      .map(([path, start, to]) => symlink(path, start + to)),
  },
  { weight: 2, arbitrary: fc.oneof(anyPath, anyFilePath).map((path) => file(path.replace(/[^/]+$/, ".wh.$&"))) },
  { weight: 1, arbitrary: anyPath.map((path) => file(path.replace(/[^/]+$/, ".wh..wh..opq"))) },
  {
    weight: 1,
    arbitrary: anyFilePath.map((path) => Buffer.concat([file("c/linked", 0o640, "x"), hardLink(path, "c/linked")])),
  },
);
const anyStack = fc.array(fc.array(anyEntry, { minLength: 2, maxLength: 7 }), { minLength: 2, maxLength: 4 });

testWithImages(
  "the tree that is judged is the one that umoci unpacks, on generated stacks of layers",
  async (at, sh) => {
    let compared = 0;
    const stacks = sample(anyStack, Number(process.env.RUNS ?? 80));
    for (const [index, layers] of stacks.entries()) {
      const image = imageOf(layers, {}, { packer: index % 2 ? "gzip" : "plain" });
      const ours = await listed(image).catch((error) => error.message);
      const isUnpacked = unpack(at, image);
      const shown = isUnpacked === Array.isArray(ours) ? "" : `${ours}\n`;
      const message = () => `${shown}stack ${index}:\n${layers.map((layer) => show(at, sh, layer)).join("\n")}`;
      const theirs = isUnpacked ? listedOnDisk(sh) : undefined;
      if (shown || (theirs && theirs.join() !== ours.join())) assert.deepEqual(ours, theirs, message());
      if (isUnpacked) compared++;
    }
    assert.ok(compared > stacks.length / 2, `${compared}`);
  },
);

function show(at, sh, layer) {
  writeFileSync(at("layer.tar"), tarOf(...layer));
  return sh("tar -tvf layer.tar");
}

testWithImages("whiteouts, opaque folders, links and unlisted parents, each by itself", async (at, sh) => {
  const base = [folder("usr/bin"), file("usr/bin/a", 0o700), symlink("bin", "usr/bin"), file("etc/x/y")];
  const tops = [
    [file("usr/bin/.wh.a"), file(".wh.etc")],
    [file("etc/new"), file("etc/.wh..wh..opq")],
    [file("etc/x/y", 0o600), file("etc/x/.wh.y")],
    [file("bin/through", 0o755), file("bin/.wh.a")],
    [folder("bin"), file("bin/.wh..wh..opq")],
    [symlink("etc", "usr"), file("etc/z")],
    [hardLink("b", "bin/a"), file("usr/bin/a", 0o755)],
    [entry("./", { type: "5", mode: 0o750 }), file("../out"), symlink("up", "../../.."), file("up/in")],
  ];
  for (const top of tops) {
    const image = imageOf([base, top]);
    assert.ok(unpack(at, image));
    assert.deepEqual(await listed(image), listedOnDisk(sh), show(at, sh, top));
  }
});

testWithImages("both layouts give the same, as the real tools write them, from a file or a pipe", async (at, sh) => {
  sh(`script top/usr/bin/run; text top/etc/motd top/etc/gone; chmod 666 top/etc/*
      umoci init --layout layout; umoci new --image layout:app
      umoci insert --image layout:app top /; umoci insert --image layout:app --whiteout /etc/gone
      tar -cf folder.tar layout; tar -cf oci.tar -C layout .
      umoci unpack --image layout:app bundle; rm -r layout; umoci init --layout layout; umoci new --image layout:app
      umoci unpack --image layout:app empty; cp -a bundle/rootfs/. empty/rootfs; umoci repack --image layout:app empty
      copy() { skopeo --insecure-policy copy -q --tmpdir . "$@"; }
      copy oci:layout:app docker-archive:docker.tar:app:1; gzip -k docker.tar; xz -k docker.tar
      copy --dest-compress-format zstd docker-archive:docker.tar oci-archive:zstd.tar:app`);
  assert.match(sh("tar -xOf zstd.tar --wildcards 'blobs/*' | grep -ao 'tar+zstd'"), /zstd/);
  const before = readdirSync(at());
  for (const name of ["oci.tar", "folder.tar", "docker.tar", "docker.tar.gz", "docker.tar.xz", "zstd.tar"]) {
    for (const archive of [at(name), streamOf(readFileSync(at(name)))]) {
      const result = await checkArchive(archive);
      assert.deepEqual(
        [result.kind, result.checked, result.warnings, findings(result)],
        ["image", 6, [], ["usr/bin/run: it starts with #! (layer 1)", "etc/motd: anyone can write to it (layer 1)"]],
        name,
      );
    }
  }
  assert.deepEqual(readdirSync(at()), before);
});

const OPEN = [file("etc/open", 0o666)];

test("a finding names the layer that has the entry last, and the image if there are several", async () => {
  const one = describeImage([OPEN, [file("other")], OPEN], {}, { tag: "one" });
  assert.deepEqual(findings(await checkArchive(packFiles(ociFiles(one)))), [
    "etc/open: anyone can write to it (layer 3)",
  ]);
  const { differences } = await checkArchive(packFiles(ociFiles(one)), { rules: [{ mode: "o-w" }] });
  assert.equal(differences[0].reason, "layer 3");

  const mended = describeImage([OPEN, [file("etc/open")]], {}, { tag: "mended" });
  const two = describeImage([OPEN], {}, { tag: "two\x1b", more: { architecture: "arm64" } });
  for (const layout of [ociFiles, dockerFiles]) {
    assert.deepEqual(findings(await checkArchive(packFiles(layout(one, mended, two, one)))), [
      "etc/open: anyone can write to it (layer 3 of one for amd64)",
      "etc/open: anyone can write to it (layer 1 of two\\u{1b} for arm64)",
    ]);
  }
});

test("each image has its own users, and an image is never taken for an npm package", async () => {
  const withUid = (uid) =>
    describeImage([[file("etc/passwd", 0o644, `app:x:${uid}:0:::\n`), file("a", 0o644, "", { uid: 5 })]]);
  const { differences } = await checkArchive(packFiles(ociFiles(withUid(5), withUid(6))), {
    rules: [{ match: "a", owner: "app" }],
  });
  assert.deepEqual(
    differences.map(({ owners }) => owners.after.uid),
    [6],
  );
  const app = imageOf([[file("app/package.json", 0o600), file("app/open", 0o666)]]);
  assert.deepEqual(findings(await checkArchive(app)), ["app/open: anyone can write to it (layer 1)"]);
});

test("as Docker saves it: attestations, and platforms that were never pulled, are passed over", async () => {
  const [image, absent] = [describeImage([OPEN]), describeImage([[file("other")]])];
  const attestation = JSON.stringify({
    config: { mediaType: "application/vnd.oci.image.config.v1+json", digest: `sha256:${sha256("{}")}` },
    layers: [{ mediaType: "application/vnd.in-toto+json", digest: `sha256:${sha256("{}")}` }],
  });
  const manifests = [image.descriptor, absent.descriptor, { digest: `sha256:${sha256(attestation)}` }];
  const index = JSON.stringify({ manifests });
  const files = ociFiles({ ...image, descriptor: { digest: `sha256:${sha256(index)}` } });
  for (const text of [attestation, index, "{}"]) files.set(`blobs/sha256/${sha256(text)}`, text);
  await assert.rejects(checkArchive(packFiles(files)), { message: /"blobs\/sha256\/\w+" is missing/ });
  const expected = ["etc/open: anyone can write to it (layer 1)"];
  files.set("manifest.json", JSON.stringify([image.forDocker]));
  assert.deepEqual(findings(await checkArchive(packFiles(files))), expected);
  files.set(absent.manifestName, absent.files.get(absent.manifestName));
  assert.deepEqual(findings(await checkArchive(packFiles(files))), expected);
});

test("layers may have any name in a file, and may be links to each other", async () => {
  const layer = tarOf(...OPEN);
  const config = JSON.stringify({ rootfs: { diff_ids: Array(3).fill(`sha256:${sha256(layer)}`) } });
  const manifest = JSON.stringify([{ Config: "settings", Layers: ["first", "x/layer.tar", "./third"] }]);
  const image = tarOf(
    file("first", 0o644, layer),
    symlink("x/layer.tar", "../first"),
    hardLink("third", "first"),
    file("settings", 0o644, config),
    file("manifest.json", 0o644, manifest),
  );
  assert.deepEqual(findings(await checkArchive(image)), ["etc/open: anyone can write to it (layer 3)"]);
  await assert.rejects(checkArchive(streamOf(image)), { code: "INVALID_ARCHIVE", message: /save the image to a file/ });
});

slowTest("a program that has to be read twice is found in a layer too", async () => {
  const image = imageOf([[file("bin/large", 0o644, programWithTables(3 << 20, 2 << 20))]], {}, { packer: "gzip" });
  assert.deepEqual(findings(await checkArchive(image)), ["bin/large: it is a program (layer 1)"]);
});

test("a tar that only looks a little like an image is a tar", async () => {
  const hex = sha256("");
  for (const manifest of ['{"name":"an extension"}', "[1]", "not JSON"]) {
    const tar = tarOf(file("manifest.json", 0o666, manifest), file(`${hex}.tar`, 0o644, "no tar"));
    const { kind, differences, warnings } = await checkArchive(tar);
    assert.deepEqual([kind, differences.length, warnings.map(({ path }) => path)], [undefined, 1, [`${hex}.tar`]]);
  }
});

testWithImages("a file of an image that is missing, cut or changed is an error", async () => {
  const layers = [[file("a", 0o644, "the first")], [file("b", 0o644, "the second")]];
  for (const packer of ["plain", "gzip", "zstd"]) {
    const image = describeImage(layers, { User: "0" }, { packer });
    for (const layout of [ociFiles, dockerFiles]) {
      assert.equal((await checkArchive(packFiles(layout(image)))).checked, 3);
      for (const name of [image.forDocker.Config, ...image.forDocker.Layers]) {
        const bytes = image.files.get(name);
        const place = packer === "plain" && bytes.length > 512 ? 514 : bytes.length >> 1;
        const flipped = Buffer.from(bytes).fill(bytes[place] ^ 1, place, place + 1);
        const other = image.files.get(image.forDocker.Layers.find((each) => each !== name));
        for (const changed of [undefined, flipped, bytes.subarray(0, place), Buffer.alloc(0), other]) {
          const files = layout(image);
          if (changed) files.set(name, changed);
          else files.delete(name);
          const message = new RegExp(`damaged: .*${name}" ${changed ? "does not match its digest" : "is missing"}`);
          await assert.rejects(checkArchive(packFiles(files)), { code: "INVALID_ARCHIVE", message });
        }
      }
    }
  }
});

test("the layers of an older docker save are held to the digests in its config", async () => {
  const [name, tar] = [`${sha256("any")}/layer.tar`, tarOf(file("a", 0o644, "data"))];
  const check = (layer) => {
    const config = JSON.stringify({ rootfs: { diff_ids: [`sha256:${sha256(tar)}`] } });
    const manifest = JSON.stringify([{ Config: "config.json", Layers: [name] }]);
    return checkArchive(
      packFiles([
        [name, layer],
        ["config.json", config],
        ["manifest.json", manifest],
      ]),
    );
  };
  assert.equal((await check(tar)).checked, 2);
  await assert.rejects(check(tarOf(file("a", 0o644, "date"))), /does not match its digest/);
  await assert.rejects(check(tar.subarray(0, 1024)), /does not match its digest/);
  await assert.rejects(check(gzipSync(tar).subarray(0, 40)), /at the layer ".*layer.tar", it is cut short/);
  await assert.rejects(check("x".repeat(600)), /at the layer .* not a tar/);
});

test("an image that is cut inside a layer is refused for that, and an error of its stream comes through", async () => {
  const image = imageOf([[file("a", 0o644, "x".repeat(9000))]]);
  await assert.rejects(checkArchive(image.subarray(0, 5000)), /it is cut short/);
  const packed = gzipSync(image, { level: 0 });
  await assert.rejects(checkArchive(packed.subarray(0, 5000)), /its compressed data stops before the end/);
  async function* failing() {
    yield image.subarray(0, 5000);
    throw new Error("the network is down");
  }
  await assert.rejects(checkArchive(failing()), /the network is down/);
});

test("an image that no runtime could use is refused, with the cause", async () => {
  const withFile = (name, text) => packFiles(ociFiles(describeImage([OPEN])).set(name, text));
  const cases = [
    [withFile("index.json", "{"), /"index.json" is not valid JSON/],
    [withFile("index.json", '{"manifests":[]}'), /no image in it/],
    [withFile("index.json", '{"manifests":1}'), /manifests is not a list/],
    [withFile("manifest.json", '[{"Config":"x","Layers":["'), /"manifest.json" is not valid JSON/],
    [packFiles(dockerFiles(describeImage([OPEN])).set("manifest.json", "")), /"manifest.json" is not valid JSON/],
    [packFiles([...describeImage([OPEN]).files, ["repositories", "{}"]]), /"manifest.json" is missing/],
    [packFiles([...describeImage([OPEN]).files, ["oci-layout", "{}"]]), /"index.json" is missing/],
    [imageOf([OPEN], { Cmd: [1] }), /other than text in its Cmd/],
    [imageOf([OPEN], {}, { more: { os: "windows" } }), /for Windows/],
    [imageOf([OPEN], {}, { more: { rootfs: { diff_ids: [] } } }), /has 1 layers, and its config says 0/],
    [imageOf([OPEN, [file("etc/open/below")]]), /"etc\/open" in layer 2 is no folder/],
    [imageOf([[hardLink("a", "b")]]), /"a" in layer 1 is a hard link to a file that is not there/],
    [imageOf([[symlink("a", "a"), file("a/b")]]), /a loop of links/],
    [imageOf([[file(".")]]), /stands for the root/],
  ];
  for (const [image, message] of cases) await assert.rejects(checkArchive(image), { code: "INVALID_ARCHIVE", message });
});

slowTest("an image past a limit is refused", async () => {
  const layers = (count, make) => imageOf(Array.from({ length: count }, (_, index) => make(index)));
  assert.equal((await checkArchive(layers(1000, (index) => [file(`${index}`)]))).checked, 1001);
  const huge = Buffer.concat([paxEntry({ size: 2 ** 37 }), tarEntry("a")]);
  const whiteouts = tarOf(...Array(1001).fill(file(".wh.a")));
  const lists = Array.from({ length: 17 }, (_, index) => [`${sha256(`${index}`)}.json`, Buffer.alloc(4 << 20, " ")]);
  const deep = (index) => [paxEntry({ path: `${index}/${"a/".repeat(2000)}b` }), file("b")];
  const cases = [
    [layers(1001, (index) => [file(`${index}`)]), /over 1,000 layers/],
    [layers(1001, () => OPEN), /over 1,000 layers/],
    [imageOf([huge], {}, { packer: "gzip" }), /unpacks to over 128 GiB/],
    [gzipSync(huge), /unpacks to over 128 GiB/],
    [layers(40, deep), /names add up/],
    [layers(1000, () => whiteouts), /over 1,000,000 entries/],
    [packFiles([...ociFiles(describeImage([OPEN])), ...lists].reverse()), /JSON files .* over 64 MiB/],
    [imageOf([OPEN], { Labels: { a: "a".repeat(4 << 20) } }), /JSON of over 4 MiB/],
  ];
  for (const [image, message] of cases) await assert.rejects(checkArchive(image), { code: "TOO_LARGE", message });
});

testWithImages("a fix of an image is refused, and writes nothing", async (at) => {
  const image = imageOf([[file("bin/run", 0o644, "#!/bin/sh\n")]]);
  writeFileSync(at("image.tar"), image);
  for (const options of [{}, { dryRun: true }, { output: at("out.tar") }]) {
    await assert.rejects(fixArchive(at("image.tar"), undefined, options), {
      code: "UNSUPPORTED",
      message: /it is an image.*mend its build/,
    });
  }
  assert.deepEqual([readFileSync(at("image.tar")), readdirSync(at())], [image, ["image.tar"]]);
});
