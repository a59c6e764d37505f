// Following the start of an image's container step by step, as far as the first thing that would fail.
import { describeError, describeLack, join, quoteIfNeeded, type User } from "../../../../fs/index.ts";
import { show } from "../../../../internal/quote.ts";
import { Rights } from "../../../../mode/index.ts";
import type { StartFault } from "../../../target.ts";
import type { ArchiveEntry } from "../entries.ts";
import { cleanPath } from "../image/file-tree.ts";
import type { ImageSettings } from "../image/settings.ts";
import { ContainerFiles } from "./files.ts";
import { findNextSteps } from "./next-steps.ts";
import { ContainerAccounts } from "./user.ts";

/** Linux stops at the sixth interpreter, but `env` and shells may lie between them. No real chain is this long. */
const LONGEST_CHAIN = 16;

const ONE_OF_SEVERAL = "the shell's other commands may make up for that";
const IF_PASSED_ON = "that matters if the entry point runs its arguments";

/** What a process passes on to the next. */
interface Process {
  readonly directory: string;
  readonly searchPath: string;
  /** The file that names this program as its interpreter or its loader, if one does. */
  readonly neededBy?: ArchiveEntry;
  readonly depth: number;
}

/** A fault in reaching a file, and whether that is because it is not there. */
type Fault = StartFault & { readonly isMissing?: boolean };

const resolve = ({ directory }: Process, path: string): string => (path.startsWith("/") ? path : join(directory, path));

function describeRun(path: string, { neededBy }: Process): string {
  return `run ${quoteIfNeeded(path)}${neededBy ? `, which ${quoteIfNeeded(`/${neededBy.path}`)} needs` : ""}`;
}

/** What is missing has no entry, so the fault is told of the file that needs it. */
function blame(path: string, { neededBy }: Process): Pick<Fault, "path" | "type"> {
  return { path: neededBy?.path ?? cleanPath(path), type: "file" };
}

class Start {
  readonly #files: ContainerFiles;
  readonly #user: User;
  readonly #userName: string;

  constructor(files: ContainerFiles, user: User, userName: string) {
    this.#files = files;
    this.#user = user;
    this.#userName = userName;
  }

  enter(path: string, title: string): Fault | undefined {
    // The slash at the end asks for a folder.
    return this.#try(join(path, ""), "execute", `enter ${title} ${quoteIfNeeded(path)}`);
  }

  /** As `execvp` does. Unlike a shell or `env`, the runtime does not pass a file with no `#!` line to sh. */
  run(words: readonly string[], process: Process, isByRuntime = false): Fault | undefined {
    const [name = ""] = words;
    if (name.includes("/")) return this.#execute(resolve(process, name), words, process, isByRuntime);
    const places = process.searchPath.split(":").map((folder) => join(resolve(process, folder), name));
    const faults: Fault[] = [];
    for (const path of places) {
      const fault = this.#tryToRun(path, process);
      if (!fault) return this.#execute(path, words, process, isByRuntime);
      // A folder that is closed hides nothing if the file is not in it.
      if (fault.doubt || this.#files.find(path)?.type === "file") faults.push(fault);
    }
    const doubt = faults.find((fault) => fault.doubt)?.doubt;
    const fault = faults.find(({ isMissing }) => !isMissing) ?? {
      ...blame(name, process),
      reason: `${this.#cannot(describeRun(name, process))}: it is in no folder of the PATH`,
      isMissing: true,
    };
    return { ...fault, doubt };
  }

  /** As the kernel's `execve` does. */
  #execute(path: string, words: readonly string[], process: Process, needsLaunch: boolean): Fault | undefined {
    const fault = this.#tryToRun(path, process);
    const file = this.#files.find(path);
    if (fault || !file) return fault;
    const { launch } = file;
    const refuse = (cause: string): Fault => ({
      ...file,
      reason: `${this.#cannot(describeRun(path, process))}: ${cause}`,
    });
    if (process.depth === LONGEST_CHAIN) return refuse("its interpreters start each other without end");
    if (!launch) return needsLaunch ? refuse("it is no Linux program, and does not start with #!") : undefined;
    const below = { ...process, depth: process.depth + 1 };
    if (launch.interpreter === undefined) {
      const { loader } = launch;
      return (
        (loader && this.#tryToRun(resolve(process, loader), { ...process, neededBy: file })) || this.#goOn(words, below)
      );
    }
    const { interpreter, argument } = launch;
    const inner = [interpreter, ...(argument === undefined ? [] : [argument]), path, ...words.slice(1)];
    return (
      this.#execute(resolve(process, interpreter), inner, { ...below, neededBy: file }, needsLaunch) ??
      (process.depth === 0 ? this.#tryArguments(words.slice(1), below) : undefined)
    );
  }

  /** A script that is an entry point often ends with `exec "$@"`. But its arguments may as well be files of data, or words. */
  #tryArguments(args: readonly string[], process: Process): Fault | undefined {
    const [name] = args;
    if (!name || (name.includes("/") && !this.#files.find(resolve(process, name))?.launch)) return undefined;
    const fault = this.run(args, process);
    return fault && !fault.isMissing ? { ...fault, doubt: IF_PASSED_ON } : undefined;
  }

  #goOn(words: readonly string[], start: Process): Fault | undefined {
    let process = start;
    for (const step of findNextSteps(words)) {
      let fault: Fault | undefined;
      if ("unknown" in step) {
        const reason = `${show(step.unknown)} was not followed`;
        return { ...blame("", process), reason, doubt: "what it runs is known only in the container" };
      }
      if ("runs" in step)
        fault = this.run(step.runs, { ...process, searchPath: step.searchPath ?? process.searchPath });
      else if ("reads" in step) fault = this.#read(resolve(process, step.reads));
      else {
        process = { ...process, directory: resolve(process, step.enters) };
        fault = this.enter(process.directory, "the folder");
      }
      if (fault) return step.isOneOfSeveral ? { ...fault, doubt: fault.doubt ?? ONE_OF_SEVERAL } : fault;
    }
    return undefined;
  }

  /** An interpreter may look further for a file that is missing, as Node does. */
  #read(path: string): Fault | undefined {
    return this.#files.find(path)?.type === "file" ? this.#try(path, "read", `read ${quoteIfNeeded(path)}`) : undefined;
  }

  #tryToRun(path: string, process: Process): Fault | undefined {
    const fault = this.#try(path, "execute", describeRun(path, process));
    if (fault?.isMissing) return { ...fault, ...blame(path, process) };
    const file = this.#files.find(path);
    if (fault || !file || file.type === "file") return fault;
    return { ...file, reason: `${this.#cannot(describeRun(path, process))}: it is not a regular file` };
  }

  /** `action` completes "… cannot …". */
  #try(path: string, right: "read" | "execute", action: string): Fault | undefined {
    const { outcome, broken, doubt } = this.#files.ask(path, Rights.flags[right], this.#user);
    const start = this.#cannot(action);
    if (broken) {
      const cause = broken.code === "ENOENT" ? "it is missing" : describeError(broken.cause).toLowerCase();
      return {
        path: cleanPath(path),
        type: "file",
        reason: `${start}: ${cause}`,
        doubt,
        isMissing: broken.code === "ENOENT",
      };
    }
    if (!outcome?.refusal) return undefined;
    const { step } = outcome.refusal;
    const entry = this.#files.find(step.path) as ArchiveEntry;
    const lack = describeLack(outcome.refusal, this.#userName);
    return { ...entry, reason: `${start}: ${lack} on ${quoteIfNeeded(step.path)}`, doubt };
  }

  #cannot(action: string): string {
    return `${this.#userName} cannot ${action}`;
  }
}

/** `otherUser` takes the place of the image's own. */
export function findStartFaults(
  entries: readonly ArchiveEntry[],
  image: ImageSettings,
  otherUser: string | undefined,
): StartFault[] {
  const files = new ContainerFiles(entries, image.volumes);
  const accounts = new ContainerAccounts(files);
  const user = otherUser === undefined ? accounts.findUser(image.user) : accounts.requireUser(otherUser);
  if (!("uid" in user)) return [{ ...user, type: "file" }];

  const { command, workingDirectory: directory, searchPath } = image;
  const start = new Start(files, user, accounts.nameOf("uid", user.uid));
  const entering = start.enter(directory, "the working directory");
  const running = command.length > 0 ? start.run(command, { directory, searchPath, depth: 0 }, true) : undefined;
  // The runtime makes a working directory that is missing.
  const faults: Fault[] = entering && !entering.isMissing ? [entering] : [];
  return running && running.path !== faults[0]?.path ? [...faults, running] : faults;
}
