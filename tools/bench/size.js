// Bundle size, import time and type-checking time, all of the package as installed from its tarball.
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

  for (const [names, atMost] of [
    ["defineFlags", 6],
    ["defineFlags, Mode", 8.5],
  ]) {
    const bundle = output("esbuild", ["--bundle", "--minify", "--format=esm"], `export { ${names} } from "modebits";`);
    report(`bundle of ${names}`, gzipSync(bundle, { level: 9 }).length / 1000, "kB gzipped", { atMost });
  }

  // An empty package, so that both sides pay for finding one; the first import wakes the loader.
  output("mkdir", ["node_modules/empty"]);
  write(
    "node_modules/empty/package.json",
    '{ "name": "empty", "version": "1.0.0", "type": "module", "exports": "./mod.js" }',
  );
  write("node_modules/empty/mod.js", "export {};");
  write("package.json", '{ "type": "module", "dependencies": { "modebits": "*", "empty": "*" } }');
  write(
    "time.js",
    "const name = process.argv[2], start = performance.now(); await import(name); console.log(String(performance.now() - start));",
  );
  for (const [command, ...args] of [["node"], ["bun"], ["deno", "run", "-A"]]) {
    const times = Array.from({ length: 21 }, () =>
      ["modebits", "empty"].map((name) => Number(output(command, [...args, "time.js", name]))),
    );
    report(`${command}: import, beyond an empty module`, median(times.map(([ours, empty]) => ours - empty)), "ms", {
      atMost: 5,
    });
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
