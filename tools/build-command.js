// Builds the command so that it starts quickly. It exports nothing, so it need share no module with the library.
//
// Each file and each package costs time to load. So the code is minified and has the small packages inside it. `check` and
// `fix`, which hooks wait for, get a copy of all that they need: shared with the other subcommands, it would be a dozen files.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { root } from "./project.js";

/** yauzl is loaded only for archives, and momoa's package has no licence file to pass on. */
const NOT_BUNDLED = ["yauzl", "@humanwhocodes/momoa"];

/** The licence of each package that one of `inputs` belongs to. */
function gatherLicences(/** @type {string[]} */ inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file, so it must be listed in NOT_BUNDLED`);
    return `${basename(folder)}\n\n${readFileSync(join(root, folder, file), "utf8")}`;
  });
}

/** @param {import("esbuild").BuildOptions} common */
export async function buildCommand(common) {
  /** @type {import("esbuild").BuildOptions} */
  const options = { ...common, platform: "node", external: NOT_BUNDLED, minify: true };
  /** The subcommands' sources, by the folder in dist/internal that each is built into. */
  const groups = { check: new Set(), others: new Set() };
  /** @type {import("esbuild").Plugin} */
  const leaveOutSubcommands = {
    name: "leave out subcommands",
    setup(plugin) {
      plugin.onResolve({ filter: /^\.\/commands\// }, ({ path, resolveDir }) => {
        const name = basename(path, ".ts");
        const group = name === "check" ? "check" : "others";
        groups[group].add(join(resolveDir, path));
        return { path: `./internal/${group}/${name}.js`, external: true };
      });
    },
  };
  await build({ ...options, entryPoints: { cli: "lib/cli/mod.ts" }, splitting: false, plugins: [leaveOutSubcommands] });

  const inputs = [];
  for (const [group, sources] of Object.entries(groups)) {
    const output = { outdir: join(root, "dist/internal", group), entryNames: "[name]", chunkNames: "[hash]" };
    const { metafile } = await build({ ...options, ...output, entryPoints: [...sources], metafile: true });
    inputs.push(...Object.keys(metafile.inputs));
  }
  writeFileSync(join(root, "dist/LICENSES.txt"), gatherLicences(inputs).join("\n\n"));
}
