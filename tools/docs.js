// `npm run docs` writes the API reference.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installTools } from "./install.js";
import { root } from "./project.js";

installTools();
// It needs the compiler, which may only just have been installed.
const { referencePages } = await import("./reference/pages.js");

const pages = referencePages();
rmSync(join(root, "docs/api"), { recursive: true, force: true });
mkdirSync(join(root, "docs/api"));
for (const [path, text] of pages) writeFileSync(join(root, path), text);
