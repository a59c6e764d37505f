// Bundle size and type-checking time, both of the package as installed from its tarball.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { inFolder } from "../../tests/support/files.ts";
import { root, run } from "../project.js";
import { median, report } from "./report.js";

await inFolder((cwd) => {
  const output = (command, args, input) => run(command, args, { cwd, input, stdio: "pipe" });
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  write("package.json", '{ "type": "module" }');
  output("npm", ["install", `./${output("npm", ["pack", "--silent", root]).trim()}`]);

  for (const [names, from, atMost] of [
    ["defineFlags", "modebits/mini", 2],
    ["defineFlags", "modebits", 8],
    ["defineFlags, Mode", "modebits", undefined],
  ]) {
    const bundle = output("esbuild", ["--bundle", "--minify", "--format=esm"], `export { ${names} } from "${from}";`);
    report(`${names} of ${from}`, gzipSync(bundle, { level: 9 }).length / 1000, "kB gzipped", { atMost });
  }

  const names = Array.from({ length: 200 }, (_, bit) => `"flag${bit}"`);
  const calls = Array.from({ length: 1000 }, (_, i) => {
    const [x, y] = [names[i % 200], names[(i * 7 + 1) % 200]];
    return [
      `F.has(v, ${x});`,
      `v = F.add(v, [${x}, ${y}]);`,
      `v = F.set(v, { ${x}: true });`,
      `v = F.union(v, F.of(${x}));`,
    ][i % 4];
  });
  write(
    "types.ts",
    [
      'import { defineBigFlags } from "modebits";',
      `const F = defineBigFlags([${names}]);`,
      "let v = F.none;",
      ...calls,
    ].join("\n"),
  );
  const times = Array.from({ length: 3 }, () => {
    const start = performance.now();
    output("node", [
      join(root, "node_modules/typescript5/bin/tsc"),
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "--lib",
      "es2022",
      "types.ts",
    ]);
    return (performance.now() - start) / 1000;
  });
  report("TypeScript 5: 200 flags, 1,000 calls", median(times), "s", { atMost: 2 });
});
