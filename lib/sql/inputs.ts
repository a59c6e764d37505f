// A member's input is a constant or a second cell, and its SQL has a form for each.

/** A second cell, in the place of a constant input. */
export class SqlInput {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** The members that take an input, which is a constant or an {@linkcode SqlInput}. */
export type WithInput = "has" | "hasAny" | "hasNone" | "equals" | "add" | "remove" | "toggle";

/** One such member's SQL about the cell `c`: for a constant's bits, and for a second cell `b`. */
export interface Forms {
  readonly constant: (c: string, bits: bigint) => string;
  readonly cell: (c: string, b: string) => string;
}

export type Members = Record<WithInput, Forms>;
