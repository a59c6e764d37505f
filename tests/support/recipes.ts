import { readFileSync } from "node:fs";
import { join } from "node:path";
import { project } from "./files.ts";

export function readPage(page) {
  return readFileSync(join(project, `docs/${page}.md`), "utf8");
}

/** The code block that follows `<!-- recipe: name -->` on a page of the manual. */
export function readRecipe(page, name) {
  return new RegExp(`<!-- recipe: ${name} -->\\s*\`\`\`\\w+\n([^\`]*)\`\`\``).exec(readPage(page))[1];
}
