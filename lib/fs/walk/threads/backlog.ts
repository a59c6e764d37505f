// What the walk has passed but not yet finished, in the order in which one thread would have done it.
import type { Steps } from "../../steps.ts";
import type { Address } from "../backend.ts";
import type { Log } from "../visitor.ts";
import type { Frame, Walker } from "../walk.ts";
import type { Ticket } from "./pool.ts";

type Item<Report> =
  | { readonly kind: "message"; readonly deliver: () => void }
  | { readonly kind: "leave"; readonly frame: Frame }
  | { readonly kind: "run"; readonly frame: Frame; readonly ticket: Ticket<Report>; readonly index: number };

const PARCEL_NAMES = 256;
const PARCEL_RUNS = 24;

/** The limit on the items that wait, and so on the memory and the open directories that they hold. */
const MOST_ITEMS = 256;

export class Backlog<Report> {
  /** A log for the caller's thread, which holds each message back until its turn. */
  readonly log: Log<Report>;
  readonly #target: Log<Report>;
  readonly #dispatch: (ticket: Ticket<Report>) => void;
  readonly #items: Item<Report>[] = [];
  #parcel: Ticket<Report> = { runs: [] };
  #names = 0;
  #isSettling = false;

  constructor(target: Log<Report>, dispatch: (ticket: Ticket<Report>) => void) {
    this.#target = target;
    this.#dispatch = dispatch;
    this.log = {
      count: target.count,
      report: (report) => this.#send(() => target.report(report)),
      fail: (failure) => this.#send(() => target.fail(failure)),
    };
  }

  #send(deliver: () => void): void {
    if (this.#isSettling || this.isEmpty) deliver();
    else this.#items.push({ kind: "message", deliver });
  }

  get isEmpty(): boolean {
    return this.#items.length === 0;
  }

  get isFull(): boolean {
    return this.#items.length >= MOST_ITEMS;
  }

  /** Whether the oldest item can be finished now. */
  get canSettle(): boolean {
    const item = this.#items[0];
    return item !== undefined && (item.kind !== "run" || item.ticket.outcome !== undefined);
  }

  /** Moves a directory's next names into the parcel that is being packed, for as long as they are files. */
  addFiles(frame: Frame, address: Address, isFile: (name: string) => boolean): void {
    const { prefix, relativePrefix, depth, names: waiting } = frame;
    const names: string[] = [];
    while (waiting.length > 0 && this.#names + names.length < PARCEL_NAMES && isFile(waiting.at(-1) as string)) {
      names.push(waiting.pop() as string);
    }
    const ticket = this.#parcel;
    this.#items.push({ kind: "run", frame, ticket, index: ticket.runs.length });
    ticket.runs.push({ prefix, relativePrefix, depth, address, names });
    this.#names += names.length;
    if (this.#names === PARCEL_NAMES || ticket.runs.length === PARCEL_RUNS) this.dispatch();
  }

  addLeave(frame: Frame): void {
    this.#items.push({ kind: "leave", frame });
  }

  /** Sends off the parcel that is being packed. */
  dispatch(): void {
    if (this.#names > 0) this.#dispatch(this.#parcel);
    this.#parcel = { runs: [] };
    this.#names = 0;
  }

  /** Finishes the oldest item. With no walker, it only reports what was done and touches nothing more. */
  *settle(walker?: Walker): Steps<void> {
    const item = this.#items.shift() as Item<Report>;
    this.#isSettling = true;
    if (item.kind === "message") item.deliver();
    else if (item.kind === "leave") yield* walker?.leave(item.frame) ?? [];
    else if (item.ticket.outcome) {
      const { changed, unchanged, results } = item.ticket.outcome;
      if (item.index === 0) this.#target.count("changed", changed);
      if (item.index === 0) this.#target.count("unchanged", unchanged);
      for (const result of results[item.index] ?? []) {
        if ("report" in result) this.#target.report(result.report);
        else if (walker) yield* walker.walk(item.frame, result.name);
      }
    }
    this.#isSettling = false;
  }
}
