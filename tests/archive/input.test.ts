// An archive that is given as bytes, a Blob or a stream; and scanArchive.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { scanTreeSync } from "modebits/fs";
import { checkArchive, fixArchive, scanArchive } from "modebits/rules";
import { linesOf, paxEntry, programWithTables, tarEntry, tarOf, testWithArchivers } from "../support/archives.ts";
import { openBelow } from "../support/files.ts";

const PACK = `script package/bin/run; text package/package.json package/lib/key; head -c 300K /dev/urandom >package/large
  chmod 666 package/lib/key; ln -s run package/bin/link; tar -cf a.tar package; tar -czf a.tgz package; zip -qry a.zip package
  cat package/bin/run a.zip >run.zip; zip -qA run.zip`;

/** It fills one buffer again and again, as a reader of a socket may. */
async function* inSmallPieces(bytes) {
  const buffer = new Uint8Array(300);
  for (let at = 0; at < bytes.length; at += 300) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
}

const FORMS = {
  bytes: (bytes) => bytes,
  "a view into more bytes": (bytes) =>
    new Uint8Array(Buffer.concat([Buffer.of(1), bytes, Buffer.of(1)])).subarray(1, -1),
  "an ArrayBuffer": (bytes) => new Uint8Array(bytes).buffer,
  "a Blob": (bytes, path) => globalThis.Bun?.file(path) ?? new Blob([bytes]),
  "a web stream": (bytes) => new Blob([bytes]).stream(),
  "a Node stream": (_bytes, path) => createReadStream(path),
  "an iterable": inSmallPieces,
};

async function scanned(archive, options = {}) {
  const entries = [];
  for await (const entry of scanArchive(archive, options)) entries.push(entry);
  return entries;
}

testWithArchivers("every form of an archive gives what its path does, and is left as it was", async (at, sh) => {
  sh(PACK);
  for (const path of ["a.tar", "a.tgz", "a.zip", "run.zip"].map(at)) {
    const [bytes, expected] = [readFileSync(path), await fixArchive(path, undefined, { output: at("expected") })];
    assert.deepEqual(linesOf(expected), ["bin/run 644 755", "lib/key 666 644"]);
    for (const [form, give] of Object.entries(FORMS)) {
      assert.deepEqual(await checkArchive(give(bytes, path)), expected, form);
      assert.deepEqual(await fixArchive(give(bytes, path), undefined, { output: at("fixed") }), expected, form);
      assert.ok(
        readFileSync(at("fixed")).equals(readFileSync(at("expected"))) && bytes.equals(readFileSync(path)),
        form,
      );
    }
  }
  assert.deepEqual(openBelow(at()), []);
});

testWithArchivers("a Blob is read a second time for a program that needs that", async (at, sh) => {
  writeFileSync(at("large"), programWithTables(3 << 20, 2 << 20));
  sh("chmod 644 large; tar -czf a.tgz large");
  assert.deepEqual(linesOf(await checkArchive(new Blob([readFileSync(at("a.tgz"))]))), ["large 644 755"]);
});

testWithArchivers("bytes are never a path, and data that is no archive gets a clear error", async (at) => {
  const tar = tarOf(tarEntry("a", { mode: 0o600 }));
  writeFileSync(at("a.tar"), tar);
  const path = Buffer.from(at("a.tar"));
  await assert.rejects(checkArchive(path), { code: "INVALID_ARCHIVE", message: /^Cannot read the archive: .* not an/ });
  assert.equal((await checkArchive({ path })).checked, 1);
  await assert.rejects(fixArchive(tar), { code: "INVALID_OPTION", message: /needs a file to write/ });
  await assert.rejects(checkArchive(new Blob([tar.subarray(0, 512)])), { message: /cut short/ });
  await assert.rejects(checkArchive(createReadStream(at("a.tar"), "latin1")), { code: "INVALID_INPUT" });
  await assert.rejects(checkArchive(7), { code: "INVALID_INPUT" });

  const broken = new Error("the download broke off");
  const start = (controller) => controller.enqueue(tar.subarray(0, 512));
  await assert.rejects(
    checkArchive(new ReadableStream({ start, pull: (controller) => controller.error(broken) })),
    broken,
  );
  const [controller, reason] = [new AbortController(), new Error("stop")];
  const stalled = new ReadableStream({ start, pull: () => void setTimeout(() => controller.abort(reason), 20) });
  await assert.rejects(checkArchive(stalled, undefined, { signal: controller.signal }), reason);
});

testWithArchivers("scanArchive gives what scanTree gives for the tree that was packed", async (at, sh) => {
  sh(`mkdir -p package/lib-2; mkfifo package/pipe; text package/one; ln package/one package/two; ${PACK}`);
  const onDisk = Array.from(scanTreeSync(at("package")), (entry) => ({
    ...entry,
    path: entry.path.slice(at().length + 1),
  }));
  onDisk.sort((a, b) => (a.path < b.path ? -1 : 1));
  assert.deepEqual(await scanned(at("a.tgz")), onDisk);
  assert.deepEqual(
    await scanned(readFileSync(at("a.zip"))),
    onDisk.filter(({ type }) => type !== "fifo").map((entry) => ({ ...entry, uid: -1, gid: -1 })),
  );
  const kept = await scanned(at("a.tar"), { strip: 0, filter: ({ name }) => name !== "lib" });
  assert.deepEqual(
    kept.map(({ relativePath }) => relativePath).filter((path) => path.includes("lib")),
    ["package/lib-2"],
  );

  const owners = tarOf(
    paxEntry({ uid: 1516583083 }),
    tarEntry("a", { fields: { 116: "0000011" } }),
    tarEntry("b", { fields: { 108: "x" } }),
  );
  assert.deepEqual(
    (await scanned(owners)).map(({ uid, gid }) => [uid, gid]),
    [
      [1516583083, 9],
      [-1, 0],
    ],
  );
  await assert.rejects(scanned(owners.subarray(0, -1024)), { code: "INVALID_ARCHIVE" });
  await assert.rejects(scanned(owners, { dryRun: true }), { code: "INVALID_OPTION" });
});
