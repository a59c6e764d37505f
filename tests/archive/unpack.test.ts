// The real unpackers as the judge: fixing an archive and then unpacking it leaves what unpacking and then fixTree leaves.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import * as fc from "fast-check";
import { checkArchive, fixArchive, fixTree } from "modebits/rules";
import { assertOnlyModesDiffer, dropUnixModes, readPlain, testWithArchivers } from "../support/archives.ts";
import { runtime } from "../support/files.ts";
import { withoutRoot } from "../support/programs.ts";
import { sample } from "../support/property.ts";
import { snapshot } from "../support/trees.ts";

const UNTAR = "tar -xpf ../archive";
/** With setuid bits, and control characters in names. The last entry of a name wins. */
const UNZIP = "unzip -qoK -^ ../archive";

/** Each packs the working directory. One that can `append` has some of its files added again. */
const PACKERS = {
  ustar: { pack: "tar --format=ustar -cf ../archive .", append: true, longestName: 30 },
  v7: { pack: "tar --format=v7 -cf ../archive .", longestName: 1, lacks: ["fifo"] },
  gnu: { pack: "tar --format=gnu -cSf ../archive .", append: true },
  "pax, gzipped": { pack: "tar --format=pax -cSzf ../archive ." },
  "bsdtar, to a pipe": { pack: "bsdtar -czf - . | cat >../archive", unpack: "bsdtar -xpf ../archive" },
  zip: { pack: "zip -qry - . >../archive", isZip: true },
  zip64: { pack: "zip -qry -fz ../archive.zip .; mv ../archive.zip ../archive", isZip: true },
  "zip, streamed": { pack: "zip -qr - . | cat >../archive", isZip: true, lacks: ["fifo", "symlink"] },
  "zip by bsdtar": { pack: "bsdtar --format=zip -cf - * | cat >../archive", isZip: true, isAscii: true },
  "zip with no modes": { pack: "zip -qry - . >../archive", isZip: true, isAscii: true, edit: dropUnixModes },
};

/** Names as `printf` formats. */
const ASCII_NAMES = ["a", "b", "bin", "x.sh", "sp ace", "LONG"];
const OTHER_NAMES = ["é", "new\\nline", "\\033[2J", ...(runtime === "deno" ? [] : ["bad\\377"])];

const MAKE = {
  text: (path) => `echo text >${path}`,
  empty: (path) => `: >${path}`,
  script: (path) => `echo '#!/bin/sh' >${path}`,
  program: (path) => `cp /bin/true ${path}`,
  sparse: (path) => `echo '#!/bin/sh' >${path}; truncate -s 64K ${path}; echo end >>${path}`,
  directory: (path) => `mkdir ${path}`,
  symlink: (path) => `ln -s nowhere ${path}`,
  fifo: (path) => `mkfifo ${path}`,
  "hard link": (path, file) => `ln ${file} ${path}`,
};

const anyNode = fc.record({
  parent: fc.nat(),
  name: fc.nat(),
  kind: fc.constantFrom(...Object.keys(MAKE), "directory", "directory"),
  mode: fc.oneof(fc.constantFrom(0o600, 0o644, 0o666, 0o700, 0o755), fc.nat(0o7777)),
});

const anyRule = fc.record(
  {
    mode: fc.constantFrom("a+rX,go-w", "a+x", "a-x", "go=", "D755,F644", "u=rwx,g=rx,o=", "ug-s", "Dg+s", "4711", "=0"),
    match: fc.constantFrom("**", "bin/**", "*.sh", "a", "/b", "*/*", "bin/", "é"),
    content: fc.constantFrom("script", "executable", "other", ["script", "executable"]),
    except: fc.constantFrom("b", "x*"),
  },
  { requiredKeys: ["mode"] },
);

const anyCase = fc.record({
  nodes: fc.array(anyNode, { minLength: 8, maxLength: 14 }),
  config: fc.record({
    exclude: fc.constantFrom([], [], "b", "/bin"),
    rules: fc
      .tuple(
        anyRule.map(({ mode }) => ({ mode })),
        fc.array(anyRule, { maxLength: 3 }),
      )
      .map((rules) => rules.flat()),
  }),
  repeats: fc.boolean(),
});

/** A script that makes a tree which a packer can hold. It always has the file `first`. */
function treeScript(nodes, { isZip = false, isAscii = false, longestName = 120, lacks = isZip ? ["fifo"] : [] }) {
  const names = isAscii ? ASCII_NAMES : [...ASCII_NAMES, ...OTHER_NAMES];
  const [directories, taken, lines, chmods] = [["."], new Set(), ["echo text >first"], []];
  let file = "first";
  for (const { parent, name, kind, mode } of nodes) {
    const path = `${directories[parent % directories.length]}/${names[name % names.length].replace("LONG", "n".repeat(longestName))}`;
    if (taken.has(path) || lacks.includes(kind)) continue;
    taken.add(path);
    const word = `"$(printf '${path}')"`;
    lines.push(MAKE[kind](word, file));
    if (kind === "directory") directories.push(path);
    if (kind === "text" || kind === "script") file = word;
    if (kind !== "symlink") chmods.push(`chmod =${mode.toString(8)} ${word}`);
  }
  return [...lines, ...chmods].join("\n");
}

const attempt = (work) => work.catch((error) => (error instanceof AggregateError ? error : Promise.reject(error)));

for (const [name, packer] of Object.entries(PACKERS)) {
  const { pack, append, edit, isZip, unpack = isZip ? UNZIP : UNTAR } = packer;

  testWithArchivers(
    `${name}: a fix and then unpacking leaves what unpacking and then fixTree leaves`,
    async (at, sh) => {
      let fixedInAll = 0;
      for (const { nodes, config, repeats } of sample(anyCase, Number(process.env.RUNS ?? 6))) {
        const again = append && repeats ? "echo more >>first; tar -rf ../archive ./first" : "";
        const script = `rm -rf *; mkdir tree early late; cd tree\n${treeScript(nodes, packer)}\n${pack}\n${again}`;
        const context = `${script}\n${JSON.stringify(config)}`;
        sh(script);
        if (edit) writeFileSync(at("archive"), edit(readFileSync(at("archive"))));
        sh(`cd early; ${unpack}`);
        const before = readPlain(at("archive"));
        const [onDisk, inArchive] = [
          await attempt(fixTree(at("early"), config)),
          await attempt(fixArchive(at("archive"), config)),
        ];

        assert.equal(inArchive instanceof Error, onDisk instanceof Error, `${inArchive} / ${onDisk}\n${context}`);
        if (inArchive instanceof Error) {
          assert.ok(readPlain(at("archive")).equals(before), context);
          continue;
        }
        // A zip has no entry for its root.
        const hasEntry = (line) => !isZip || !/^\. /.test(line);
        sh(`cd late; ${unpack}`);
        assert.deepEqual(snapshot(at("late")).filter(hasEntry), snapshot(at("early")).filter(hasEntry), context);
        const expected = onDisk.differences.filter(({ path }) => !isZip || path !== "");
        assert.deepEqual(inArchive.differences, expected, context);
        assertOnlyModesDiffer(before, readPlain(at("archive")));
        assert.deepEqual((await checkArchive(at("archive"), config)).differences, [], context);
        fixedInAll += expected.length;
      }
      assert.ok(fixedInAll > 0);
    },
    withoutRoot,
  );
}
