// Sets what Bun gets from the `exports` of package.json. In this repository that is the source, since Bun's install from
// git runs no build. In the tarball it is the build, which loads several times faster. `npm pack` runs this before and after.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { choose, manifest, root } from "./project.js";

const [[, condition]] = choose({ source: /** @type {const} */ ("types@>=5"), build: /** @type {const} */ ("default") });
const changed = manifest();
for (const target of Object.values(changed.exports)) if (typeof target !== "string") target.bun = target[condition];
writeFileSync(join(root, "package.json"), `${JSON.stringify(changed, null, 2)}\n`);
