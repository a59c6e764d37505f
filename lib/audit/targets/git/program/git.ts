// Running the user's own git, with no shell.
//
// Text to and from git is Latin-1, one character for each byte, so that a name which is not UTF-8 comes back unchanged.
import type { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { fail, ModebitsError } from "../../../../internal/error.ts";
import { printable } from "../../../../internal/quote.ts";
import { type Environment, findSafeFolder, startProgram } from "../../../program.ts";

const SETTINGS: Environment = {
  // Some of git's messages are recognised by their English words.
  LC_ALL: "C",
  // Lets git buffer its output, where it would make a system call for each line.
  GIT_FLUSH: "0",
  // A partial clone must not download what it lacks. The second setting is for a git that does not know the first.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "",
};

/** Git's error output as one line, without its hints. */
function describeComplaint(text: string): string {
  return printable(
    text
      .replace(/^hint:.*/gm, "")
      .replace(/^(fatal|error): /gm, "")
      .replace(/\s+/g, " ")
      .trim(),
  );
}

function failToStart(cause: unknown): never {
  const { code, message } = Object(cause);
  const reason = code === "ENOENT" ? "it is not installed, or not on the PATH" : printable(`${message}`);
  fail("UNSUPPORTED", `Cannot run git: ${reason}`, "git");
}

/** Git, as if it were started in `root`. The paths that it takes and gives are relative to that folder. */
export class Git {
  readonly root: string;
  readonly #environment: Environment;
  readonly #signal: AbortSignal | undefined;

  constructor(root: string, environment: Environment, signal?: AbortSignal) {
    this.root = root;
    this.#environment = environment;
    this.#signal = signal;
  }

  /** The same git, for work that must not be stopped half way. */
  withoutSignal(): Git {
    return new Git(this.root, this.#environment);
  }

  /** The same git, in another folder of the working tree. */
  at(folder: string): Git {
    return new Git(folder, this.#environment, this.#signal);
  }

  /** What a command prints, as it comes. Git is stopped if the caller stops reading. */
  async *stream(args: readonly string[], input = ""): AsyncGenerator<Buffer, void> {
    this.#signal?.throwIfAborted();
    const root = findSafeFolder() ? resolve(this.root) : this.root;
    const git = startProgram("git", ["-C", root, ...args], { ...this.#environment, ...SETTINGS });
    await git.started.catch(failToStart);

    this.#signal?.addEventListener("abort", git.kill);
    git.input().end(input, "latin1");
    try {
      yield* git.output();
      const status = await git.closed;
      this.#signal?.throwIfAborted();
      if (status !== 0)
        fail("GIT_FAILED", `git failed: ${describeComplaint(git.errorOutput()) || "it gave no reason"}`, args);
    } finally {
      this.#signal?.removeEventListener("abort", git.kill);
      await git.stop();
    }
  }

  /** All that a command prints. */
  async output(args: readonly string[], input?: string): Promise<string> {
    let text = "";
    for await (const chunk of this.stream(args, input)) text += chunk.toString("latin1");
    return text;
  }

  /** Such as "2.39.5". */
  async version(): Promise<string> {
    return /\d+(\.\d+)+/.exec(await this.output(["version"]))?.[0] ?? "0";
  }

  /** Whether a setting of git's is on. */
  async isSet(name: string, byDefault: boolean): Promise<boolean> {
    return (await this.output(["config", "--type=bool", `--default=${byDefault}`, name])).trim() === "true";
  }
}

/** A list as a command with `-z` takes it: a NUL ends each item. */
export function joinList(items: readonly string[]): string {
  return [...items, ""].join("\0");
}

export function splitList(text: string): string[] {
  return text.split("\0").slice(0, -1);
}

/** Whether git has ended because a partial clone lacks an object. A newer git goes on without that object. */
export function isMissingObject(error: unknown): boolean {
  return error instanceof ModebitsError && error.message.includes("from promisor remote");
}
