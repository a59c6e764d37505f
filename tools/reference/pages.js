// The API reference as Markdown: an index, and a page for each entry point.
import { readEntryPoints } from "./declarations.js";

/** @typedef {import("./declarations.js").Item} Item */

const NOTICE = "<!-- Made from the doc comments by `npm run docs`. To change this page, edit those. -->";

/** The fence is not `ts`, which would have the tests run a signature as a program. */
const code = (/** @type {string} */ text) => `\`\`\`typescript\n${text}\n\`\`\``;

function toMarkdown(/** @type {string} */ comment) {
  return comment
    .replace(/\{@linkcode (\w+)\}/g, "`$1`")
    .replace(/^@(example|module)\n?/gm, "")
    .replace(/^```ts$/gm, "```typescript")
    .trim();
}

/** `modebits/fp/fs` has the page `fp-fs.md`. */
function fileNameOf(/** @type {string} */ specifier) {
  return `${specifier.replace(/^modebits\//, "").replace("/", "-")}.md`;
}

function describeMember(/** @type {Item} */ { signature, comment }) {
  const oneLine = (/** @type {string} */ text) => text.replace(/\/\*\*.*?\*\//gs, "").replace(/\s+/g, " ");
  const declared = oneLine(signature).replace(/\( /g, "(").replace(/,? \)/g, ")");
  return [`- \`${declared}\``, oneLine(toMarkdown(comment))].filter(Boolean).join("\\\n  ");
}

/**
 * Lists the members of an interface. One that another interface has listed already is only named, with a link there.
 * @param {Item} item
 * @param {string} page
 * @param {Map<unknown, string>} listed The link to each member that has been listed.
 */
function describeMembers({ name, members }, page, listed) {
  const own = members.filter(({ node }) => !listed.has(node));
  const places = new Set(members.flatMap(({ node }) => listed.get(node) ?? []));
  const inherited = [...places].map((link) => {
    const names = members.filter(({ node }) => listed.get(node) === link).map((member) => `\`${member.name}\``);
    return `As in ${link}: ${names.join(", ")}.`;
  });
  for (const { node } of own) listed.set(node, `[\`${name}\`](${page}#${name.toLowerCase()})`);
  return [own.map(describeMember).join("\n"), ...inherited];
}

/** In the order of the source, so that an interface comes before those that extend it. */
function bySource(/** @type {Item} */ a, /** @type {Item} */ b) {
  const [first, second] = [a, b].map(({ node }) => node.getSourceFile().fileName);
  return first === second ? a.node.pos - b.node.pos : first < second ? -1 : 1;
}

/** Each page's text, by its path from the project's root. */
export function referencePages() {
  const entries = readEntryPoints();
  const listed = new Map();
  const pages = entries.map(({ specifier, comment, items: exported, helpers }) => {
    const items = [...exported, ...helpers];
    const page = fileNameOf(specifier);
    const sections = new Map(items.map(({ name }) => [name, [`### ${name}`]]));
    for (const item of items.toSorted(bySource).sort((a, b) => Number(a.isType) - Number(b.isType))) {
      sections
        .get(item.name)
        ?.push(code(item.signature), toMarkdown(item.comment), ...describeMembers(item, page, listed));
    }
    const names = [...sections.keys()].sort((a, b) => a.localeCompare(b, "en"));
    const values = names.filter((name) => items.some((item) => item.name === name && !item.isType));
    const unexported = names.filter((name) => helpers.some((item) => item.name === name));
    const types = names.filter((name) => !values.includes(name) && !unexported.includes(name));
    const group = (/** @type {string} */ title, /** @type {string[]} */ some) => {
      const links = some.map((name) => `[\`${name}\`](#${name.toLowerCase()})`).join(",\n");
      return some.length > 0 ? [`## ${title}`, links, ...some.flatMap((name) => sections.get(name) ?? [])] : [];
    };
    const parts = [
      toMarkdown(comment),
      ...group("Functions and constants", values),
      ...group("Types", types),
      ...group("Types that appear above and are not exported", unexported),
    ];
    return [`docs/api/${page}`, [`# ${specifier}`, NOTICE, ...parts]];
  });

  const index = entries.map(({ specifier, comment }) => {
    const [summary] = toMarkdown(comment)
      .replace(/\s+/g, " ")
      .split(/(?<=\.) /);
    return `- [\`${specifier}\`](api/${fileNameOf(specifier)}): ${summary}`;
  });
  const about =
    "Use these pages to look up the signature and the meaning of an export. There is one for each entry point.";
  pages.push(["docs/api.md", ["# API reference", NOTICE, about, index.join("\n")]]);
  return new Map(pages.map(([path, parts]) => [`${path}`, `${[...parts].filter(Boolean).join("\n\n")}\n`]));
}
