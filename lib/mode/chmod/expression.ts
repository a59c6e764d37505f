// The grammar of the chmod language.
import { type SyntaxIssue, syntaxIssue, type TextIssue, unreadable } from "../../internal/issues.ts";
import { EXECUTE_BITS, MODE_BITS, READ_BITS, SET_ID_BITS, STICKY_BIT, WRITE_BITS } from "../bits.ts";
import type { Action } from "./actions.ts";

const WHO: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: MODE_BITS };
const WHAT: Record<string, number> = {
  r: READ_BITS,
  w: WRITE_BITS,
  x: EXECUTE_BITS,
  X: 0,
  s: SET_ID_BITS,
  t: STICKY_BIT,
};
const SOURCES: Record<string, number> = { u: 6, g: 3, o: 0 };
const FOR_DIRECTORIES: Record<string, boolean> = { D: true, F: false };

/** A place in text. */
interface Cursor {
  readonly text: string;
  position: number;
}

/** The actions of one clause, and a description of what else could have followed them, for an error. */
interface Clause {
  readonly actions: Action[];
  readonly expected: string;
}

/** What a sticky pattern matches at the cursor, which moves past it; or "". */
function take(cursor: Cursor, pattern: RegExp): string {
  pattern.lastIndex = cursor.position;
  const found = pattern.exec(cursor.text)?.[0] ?? "";
  cursor.position += found.length;
  return found;
}

function bitsOf(letters: string, meanings: Record<string, number>): number {
  return [...letters].reduce((bits, letter) => bits | (meanings[letter] as number), 0);
}

/** Reads digits, after `operator` or with none. */
function readOctal(cursor: Cursor, operator: string, forDirectories?: boolean): Action | SyntaxIssue | undefined {
  const start = cursor.position;
  const digits = take(cursor, /[0-7]+/y);
  if (!digits) return undefined;
  const bits = Number.parseInt(digits, 8);
  if (bits > MODE_BITS) return syntaxIssue(start, "an octal mode of at most 7777");
  const namesSetIdBits = operator !== "" || digits.length > 4;
  return {
    operator: operator || "=",
    forDirectories,
    who: MODE_BITS,
    bits,
    copiedFrom: undefined,
    executeIfSearchable: false,
    keptOnDirectories: namesSetIdBits ? 0 : SET_ID_BITS & ~bits,
  };
}

/** Reads what stands between commas. */
function readClause(cursor: Cursor): Clause | SyntaxIssue {
  const forDirectories = FOR_DIRECTORIES[take(cursor, /[DF]/y)];
  const alone = forDirectories === undefined ? undefined : readOctal(cursor, "", forDirectories);
  if (alone) return "kind" in alone ? alone : { actions: [alone], expected: "a comma" };

  const who = bitsOf(take(cursor, /[ugoa]+/y), WHO);
  const actions: Action[] = [];
  let expected = "one of u g o a, or + - =";
  for (let operator = take(cursor, /[-+=]/y); operator; operator = take(cursor, /[-+=]/y)) {
    const octal = who ? undefined : readOctal(cursor, operator, forDirectories);
    if (octal) return "kind" in octal ? octal : { actions: [...actions, octal], expected: "a comma" };
    const source = take(cursor, /[ugo]/y);
    const letters = source ? "" : take(cursor, /[rwxXst]+/y);
    const bits = bitsOf(letters, WHAT);
    actions.push({
      operator,
      forDirectories,
      who,
      bits,
      copiedFrom: SOURCES[source],
      executeIfSearchable: letters.includes("X"),
      keptOnDirectories: SET_ID_BITS & ~bits,
    });
    expected = source ? "a comma, or + - =" : `one of r w x X s t, or ${letters ? "a comma" : "u g o"}`;
  }
  return actions.length > 0 ? { actions, expected } : syntaxIssue(cursor.position, expected);
}

/** Reads an expression as strictly as GNU chmod does, unless `spaces` allows white space around its commas. */
export function readExpression(text: string, { spaces = false }: { spaces?: boolean } = {}): Action[] | TextIssue {
  const issue = unreadable(text);
  if (issue) return issue;
  const cursor: Cursor = { text, position: 0 };
  const finish = (actions: Action[], expected: string): Action[] | SyntaxIssue =>
    cursor.position < text.length ? syntaxIssue(cursor.position, expected) : actions;

  const octal = readOctal(cursor, "");
  if (octal) return "kind" in octal ? octal : finish([octal], "only the digits 0 to 7");
  const clauses: Action[][] = [];
  for (;;) {
    const clause = readClause(cursor);
    if ("kind" in clause) return clause;
    clauses.push(clause.actions);
    if (!take(cursor, spaces ? /\s*,\s*/y : /,/y)) return finish(clauses.flat(), clause.expected);
  }
}
