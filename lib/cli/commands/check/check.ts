// `check` and `fix`: choosing the target, its root and its rules.
import { existsSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import process from "node:process";
import {
  type ArchiveResult,
  checkArchive,
  checkGit,
  checkTree,
  type FindOptions,
  type FoundRules,
  findRepository,
  findRules,
  fixArchive,
  fixGit,
  fixTree,
  loadRules,
} from "../../../audit/mod.ts";
import { quotePath } from "../../../fs/mod.ts";
import { type Arguments, type Context, readArguments, refuseTogether } from "../../command.ts";
import { withInterrupt } from "../../io/interrupt.ts";
import { describePlace, requiresGuarantee, runTasks, type Task } from "../../io/report.ts";
import { quote, UsageError } from "../../usage.ts";
import { adviseFix, adviseForArchive } from "./hint.ts";
import { CHECK, FIX } from "./syntax.ts";

function chooseRules(given: Arguments, options: FindOptions = {}): FoundRules | undefined {
  const file = given.one("rules");
  return file === undefined ? findRules(".", options) : { file, config: loadRules(file) };
}

function describeRules(found: FoundRules | undefined): string {
  return `by ${found ? quotePath(found.file) : "the built-in checks"}`;
}

/** It is cut from `file`, since on Bun `dirname` garbles a name that is not UTF-8. */
function folderOf(file: string): string {
  return dirname(file) === "." ? "." : file.slice(0, dirname(file).length);
}

/** The shell turns `--archive dist/*` into one value and several operands. */
function archiveTasks(given: Arguments, writes: boolean): Task[] {
  refuseTogether(given, "archive", ["git", "staged", "root"]);
  const files = [...given.all("archive"), ...given.operands];
  if (files.length > 1 && given.has("output")) throw new UsageError("option '--output' takes only one archive");
  const count = given.one("strip");
  if (count && !/^\d+$/.test(count))
    throw new UsageError(`option '--strip' takes a count of folders, not ${quote(count)}`);
  const strip = count === undefined ? undefined : Number(count);

  const found = chooseRules(given);
  const addsChecks = found?.config.git && found.config.checks === undefined && !given.has("rules");
  const rules = `${describeRules(found)}${addsChecks ? " and the built-in checks" : ""}`;
  return files.map((file) => {
    let stripped = strip ? ` with --strip ${strip}` : "";
    const onStrip = (folder: string): void => {
      stripped = ` with ${quotePath(`${folder}/`)} stripped`;
    };
    return {
      root: file,
      isArchive: true,
      writes,
      run(common) {
        const options = { ...common, explain: !given.has("json"), unsafe: given.has("unsafe"), strip, onStrip };
        if (!writes) return checkArchive(file, found?.config, { ...options, user: given.one("user") });
        const [dryRun, output] = [given.has("dry-run"), given.one("output")];
        // A fix that is interrupted has a temporary file to remove.
        return withInterrupt((signal) => fixArchive(file, found?.config, { ...options, dryRun, output, signal }));
      },
      describe: () => `in ${file === "-" ? "the tar on standard input" : quotePath(file)}${stripped}, ${rules}`,
      advise: (result) => adviseForArchive(given, file, result as ArchiveResult),
    };
  });
}

async function treeTask(given: Arguments, writes: boolean, { adapter }: Context): Promise<Task> {
  const stray = ["strip", "output", "user"].find(given.has);
  if (stray) throw new UsageError(`option '--${stray}' needs '--archive'`);
  for (const name of ["staged", "git"]) refuseTogether(given, name, ["no-git"]);
  const [staged, givenRoot, { operands }] = [given.has("staged"), given.one("root"), given];
  const git = given.has("no-git") ? false : staged || given.has("git") || undefined;
  const found = chooseRules(given, { git, root: givenRoot });

  // With nothing else to go by, the job is for git if git tracks something here.
  const mayBeGit = git ?? operands.length === 0;
  // A hook runs at the top of its repository, and need not wait for git to say so.
  const needsTop = !found && !givenRoot && mayBeGit && !(git && existsSync(".git/HEAD") && !process.env.GIT_WORK_TREE);
  const top = needsTop ? await findRepository(".", { tracked: !git }) : undefined;
  const isGit = git ?? found?.config.git ?? top !== undefined;
  const root = givenRoot ?? (found ? folderOf(found.file) : (top ?? "."));
  // An empty PATH is not resolved to the working directory. It stays empty, so that it is refused later.
  const paths = operands.map((path) => (path === "" || isAbsolute(path) ? path : `${process.cwd()}/${path}`));
  const options = {
    adapter,
    paths: paths.length > 0 ? paths : undefined,
    explain: !given.has("json"),
    unsafe: given.has("unsafe"),
    dryRun: given.has("dry-run"),
    requireGuarantee: requiresGuarantee(given),
  };
  const place = staged ? "staged in git" : isGit ? "in git's index" : "on disk";
  return {
    root,
    writes,
    run: (common) =>
      isGit
        ? (writes ? fixGit : checkGit)(root, found?.config, { ...common, ...options, staged })
        : (writes ? fixTree : checkTree)(root, found?.config, { ...common, ...options }),
    describe: () => `${describePlace(place, root)}, ${describeRules(found)}`,
    advise: () => adviseFix(given, isGit),
  };
}

async function compare(args: readonly string[], context: Context, writes: boolean): Promise<number> {
  const given = readArguments(args, writes ? FIX : CHECK);
  const tasks = given.has("archive") ? archiveTasks(given, writes) : [await treeTask(given, writes, context)];
  return runTasks(tasks, given, context.output);
}

/** `modebits check`. */
export function checkCommand(args: readonly string[], context: Context): Promise<number> {
  return compare(args, context, false);
}

/** `modebits fix`. */
export function fixCommand(args: readonly string[], context: Context): Promise<number> {
  return compare(args, context, true);
}
