// Running the user's own git, with no shell.
//
// Text to and from git is Latin-1, one character for each byte, so that a name which is not UTF-8 comes back unchanged.
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { fail, ModebitsError } from "../../../../internal/error.ts";
import { printable } from "../../../../internal/quote.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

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
function describeComplaint(stderr: Buffer[]): string {
  const text = Buffer.concat(stderr).toString();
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
    // Windows looks for a program in the working directory first, where a cloned repository could have its own git.exe.
    const cwd = process.platform === "win32" ? dirname(process.execPath) : undefined;
    const env = { ...this.#environment, ...SETTINGS };
    const child = spawn("git", ["-C", cwd ? resolve(this.root) : this.root, ...args], { cwd, env, windowsHide: true });
    const closed = new Promise<number | null>((onClose) => child.on("close", onClose));
    await new Promise((onSpawn, onError) => child.on("spawn", onSpawn).on("error", onError)).catch(failToStart);

    const stop = (): boolean => child.kill();
    const stderr: Buffer[] = [];
    this.#signal?.addEventListener("abort", stop);
    child.stderr.on("data", (chunk) => stderr.push(chunk));
    // Git may end before it has read everything. Its exit status then says why.
    child.stdin.on("error", () => {}).end(input, "latin1");
    try {
      // By itself the iterator destroys the stream with an error, after which Deno 2.5 and 2.6 never tell of the close.
      yield* child.stdout.iterator({ destroyOnReturn: false });
      const status = await closed;
      this.#signal?.throwIfAborted();
      if (status !== 0) fail("GIT_FAILED", `git failed: ${describeComplaint(stderr) || "it gave no reason"}`, args);
    } finally {
      this.#signal?.removeEventListener("abort", stop);
      stop();
      child.stdout.destroy();
      await closed;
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
