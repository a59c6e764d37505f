// Checks the links of the README and the manual, in the repository or in an installed copy of the package.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(/** @type {string} */ text) {
  return Array.from(text.matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

/** Throws unless every link leads to a file in `folder`, and to a heading there if it names one. */
export function checkLinks(/** @type {string} */ folder) {
  const read = (/** @type {string} */ file) => readFileSync(join(folder, file), "utf8");
  const manual = readdirSync(join(folder, "docs"), { recursive: true, encoding: "utf8" });
  const pages = manual.filter((name) => name.endsWith(".md")).map((name) => join("docs", name));
  for (const page of ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", ...pages]) {
    const prose = read(page).replace(/^```.*?^```|`[^`\n]*`/gms, "");
    for (const [link, file, anchor] of prose.matchAll(/\]\((?!https?:)([^#)]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(folder, target)), `${page}: ${link}`);
      assert.ok(!anchor || anchorsOf(read(target)).includes(anchor), `${page}: ${link}`);
    }
  }
}
