// A chmod expression as an absolute mode: `u=rwxs,g=rx,o=rx`.
import { syntaxIssue } from "../../internal/issues.ts";
import { RIGHTS_BITS } from "../bits.ts";
import { runActions } from "../chmod/actions.ts";
import { readExpression } from "../chmod/expression.ts";
import type { ModeIssue } from "../issues.ts";
import { formatListing } from "./listing.ts";

const CLASSES = [
  { who: "u", special: 0o4000, letter: "s" },
  { who: "g", special: 0o2000, letter: "s" },
  { who: "o", special: 0o1000, letter: "t" },
];

export function formatSymbolic(mode: number): string {
  const listing = formatListing(mode & RIGHTS_BITS);
  const clauses = CLASSES.map(({ who, special, letter }, index) => {
    const rights = listing.slice(3 * index, 3 * index + 3).replaceAll("-", "");
    return `${who}=${rights}${mode & special ? letter : ""}`;
  });
  return clauses.join();
}

function evaluate(text: string): number | ModeIssue {
  const actions = readExpression(text, { spaces: true });
  return Array.isArray(actions) ? runActions(actions, 0, false, 0) : actions;
}

/** Three places of a listing after `=`. To chmod, a dash among them removes what follows it. */
const LISTED_RIGHTS = /(?<==)[-r][-w][-xst][st]?(?=\s*(,|$))/g;

/** Reads text without surrounding white space. */
export function readSymbolic(typed: string): number | ModeIssue {
  // Lower the text, unless it has a capital with a meaning of its own: X, D or F in an expression, or S or T in a
  // listing.
  const text = /[XDFST]/.test(typed) ? typed : typed.toLowerCase();
  const mode = evaluate(text);
  if (typeof mode !== "number") return mode;
  if (!/^[ugoa]*=/.test(text)) return { kind: "change-as-mode", position: text.search(/[^ugoa]/) };
  if (/[DF]/.test(text)) return syntaxIssue(text.search(/[DF]/), "no D or F in an absolute mode");

  const likely = text.replace(LISTED_RIGHTS, (rights) => rights.replaceAll("-", ""));
  if (evaluate(likely) === mode) return mode;
  return { kind: "two-readings", reason: "to chmod, - removes what follows it", likely, position: text.indexOf("-") };
}
