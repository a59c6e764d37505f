import { codeOf, reasonOf } from "../../fs/errors.ts";

/** Where the command writes, and its clock. */
export interface Streams {
  out(text: string): void;
  err(text: string): void;
  readonly errIsTerminal: boolean;
  now(): number;
}

const PROGRESS_AFTER_MS = 1000;
const REFRESH_MS = 100;

/** Keeps output lines, error lines and the progress line in order, and outlives a closed pipe. */
export class Output {
  /** Whether the command has failed. */
  failed = false;
  readonly #streams: Streams;
  readonly #program: string;
  readonly #started: number;
  readonly #closed = new Set<"out" | "err">();
  #refreshed: number;
  #pending = "";
  #entries = 0;
  #progressShown = false;

  constructor(streams: Streams, program: string) {
    this.#streams = streams;
    this.#program = program;
    this.#started = streams.now();
    this.#refreshed = this.#started;
  }

  line(text: string): void {
    this.#pending += `${text}\n`;
    if (this.#pending.length > 16_384) this.flush();
  }

  error(message: string): void {
    this.failed = true;
    this.flush();
    this.#write("err", `${this.#program}: ${message}\n`);
  }

  /** Counts an entry, and on a long run keeps a terminal informed. */
  tick(): void {
    this.#entries++;
    if (!this.#streams.errIsTerminal) return;
    const now = this.#streams.now();
    if (now - this.#refreshed < REFRESH_MS) return;
    this.#refreshed = now;
    this.flush();
    if (now - this.#started < PROGRESS_AFTER_MS) return;
    this.#write("err", `${this.#program}: ${this.#entries} entries so far`);
    this.#progressShown = true;
  }

  flush(): void {
    if (this.#progressShown) this.#write("err", "\r\x1b[K");
    this.#progressShown = false;
    const text = this.#pending;
    this.#pending = "";
    if (text) this.#write("out", text);
  }

  #write(stream: "out" | "err", text: string): void {
    if (this.#closed.has(stream)) return;
    try {
      this.#streams[stream](text);
    } catch (cause) {
      // The reader has gone, as `head` does. The job goes on, so that a tree is not left half changed.
      this.#closed.add(stream);
      if (codeOf(cause) !== "EPIPE") this.error(`write error: ${reasonOf(cause)}`);
    }
  }
}
