// Chooses the files to read for mentions, and reads them.
import { ancestorsOf } from "../../internal/relative-paths.ts";
import { isOfKind } from "../content/kinds.ts";
import { type CallerKind, findCallerKind } from "./callers.ts";
import { LANGUAGES } from "./imports.ts";
import { Mentions } from "./mentions.ts";
import type { Project, ProjectFile } from "./project.ts";

/** Imports of a module are looked for in the widest folder around it that has no more modules than this. */
const MOST_IMPORTERS = 500;

async function readCallers<File extends ProjectFile>(mentions: Mentions, project: Project<File>): Promise<void> {
  const callers = new Map<File, CallerKind>();
  for (const file of project.files) {
    const kind = findCallerKind(file.path);
    if (kind) callers.set(file, kind);
  }
  const unsure = [...callers].filter(([, kind]) => kind.needsShebang).map(([file]) => file);
  for (const [index, content] of (await project.readKinds(unsure)).entries()) {
    if (!content || !isOfKind(content, "script")) callers.delete(unsure[index] as File);
  }
  await project.readTexts([...callers.keys()], (file, text) =>
    mentions.read({ path: file.path, text, kind: callers.get(file) as CallerKind }),
  );
}

async function readImporters<File extends ProjectFile>(
  mentions: Mentions,
  project: Project<File>,
  kind: CallerKind,
  modules: readonly string[],
): Promise<void> {
  const files = project.files.filter(({ path }) => kind.matches(path));
  const counts = new Map<string, number>();
  for (const { path } of files)
    for (const folder of ancestorsOf(path)) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  const scopeOf = (path: string): string | undefined =>
    [...ancestorsOf(path)].findLast((folder) => (counts.get(folder) as number) <= MOST_IMPORTERS);
  const scopes = new Set(modules.flatMap((path) => scopeOf(path) ?? []));
  await project.readTexts(
    files.filter(({ path }) => scopes.has(scopeOf(path) as string)),
    ({ path }, text) => mentions.read({ path, text, kind }, (module) => scopeOf(module) === scopeOf(path)),
  );
}

/** `importable` are those of `paths` for which an import would matter. */
export async function searchMentions<File extends ProjectFile>(
  paths: readonly string[],
  importable: readonly string[],
  project: Project<File>,
): Promise<Mentions> {
  const mentions = new Mentions(paths, project.files);
  await readCallers(mentions, project);
  for (const kind of LANGUAGES) {
    const modules = importable.filter(kind.matches);
    if (modules.length > 0) await readImporters(mentions, project, kind, modules);
  }
  return mentions;
}
