/** Where the command writes, and what it asks of its process. A write that fails throws an error with a POSIX `code`. */
export interface Streams {
  out(text: string): void;
  err(text: string): void;
  errIsTerminal(): boolean;
  /** Whether the output goes to a terminal whose user wants colour. */
  usesColour(): boolean;
  /** In a GitHub workflow, the folder of the checkout. That has no `.git` if the runner has no git. */
  workspace(): string | undefined;
  /** Starts a timer that repeats, and gives the function that stops it. */
  every(milliseconds: number, tick: () => void): () => void;
}

const PROGRESS_AFTER_MS = 1000;
const REFRESH_MS = 100;
const COLOURS = { red: 31, green: 32, faint: 2 };

/** `text` with nothing left in it that could drive a terminal, or hide or reorder what is printed. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (control) => `\\u{${control.codePointAt(0)?.toString(16)}}`);
}

/**
 * Prints output, errors and the progress line in the right order. If a pipe closes, it stops printing and lets the job
 * finish.
 */
export class Output {
  /** Whether the command has failed. */
  failed = false;
  /** Applied to all that is printed. */
  filter: (text: string) => string = (text) => text;
  readonly streams: Streams;
  readonly #program: string;
  readonly #closed = new Set<"out" | "err">();
  #pending = "";
  #entries = 0;
  #progressShown = false;
  #stopTimer: (() => void) | undefined;
  #usesColour: boolean | undefined;

  constructor(streams: Streams, program: string) {
    this.streams = streams;
    this.#program = program;
  }

  line(text: string): void {
    this.#pending += `${text}\n`;
    if (this.#pending.length > 16_384) this.flush();
  }

  /** `text` in a colour, where that is wanted. */
  paint(colour: keyof typeof COLOURS, text: string): string {
    this.#usesColour ??= this.streams.usesColour();
    return this.#usesColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }

  /** Prints JSON in ASCII, since JSON itself escapes only some of what can drive a terminal. */
  json(value: unknown): void {
    const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    this.line(JSON.stringify(value, null, 2).replace(/[^\n -~]/g, escaped));
  }

  error(message: string): void {
    this.failed = true;
    this.warn(message);
  }

  warn(message: string): void {
    this.flush();
    this.#write("err", `${this.#program}: ${message}\n`);
  }

  /**
   * Keeps a terminal informed until `close`, and gives the function that takes the count of entries so far. It goes by a
   * timer, since one entry may take long.
   */
  showProgress(): (count: number) => void {
    let elapsed = 0;
    this.#stopTimer?.();
    this.#stopTimer = this.streams.every(REFRESH_MS, () => {
      // Asked only now, so that a short job need not load the code for terminals.
      if (!this.streams.errIsTerminal()) return this.#stopTimer?.();
      this.flush();
      elapsed += REFRESH_MS;
      if (elapsed < PROGRESS_AFTER_MS) return;
      this.#write("err", `${this.#program}: ${this.#entries} entries so far`);
      this.#progressShown = true;
    });
    return (count) => {
      this.#entries = count;
    };
  }

  close(): void {
    this.#stopTimer?.();
    this.flush();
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
      this.streams[stream](this.filter(text));
    } catch (cause) {
      // The reader has gone, as `head` does. The job goes on, so that a tree is not left half changed.
      this.#closed.add(stream);
      const { code, message } = Object(cause);
      if (code !== "EPIPE") this.error(`write error: ${message}`);
    }
  }
}
