import { unexpected } from "../../flags/text/glyphs.ts";
import { checkText } from "../../internal/arguments.ts";
import { fail, raise, show } from "../../internal/quote.ts";

/** What a chmod expression needs to know besides the mode. */
export interface ApplyContext {
  /** Whether the mode is a directory's, which matters to `X` and to setuid and setgid. The default is false. */
  readonly directory?: boolean | undefined;
  /** The bits that a clause with no `ugoa` leaves alone. The default is `0o022`. */
  readonly umask?: number | undefined;
}

/** One `+`, `-` or `=` with its operand. */
export interface Action {
  readonly operator: string;
  /** The bits that `ugoa` selects; 0 where there is none, and the umask decides. */
  readonly who: number;
  readonly bits: number;
  /** For `g=u` and the like, how far up the source's three bits lie; else -1. */
  readonly copy: number;
  /** Whether it has an `X`. */
  readonly search: boolean;
  /** The setuid and setgid bits that it does not name, which a directory keeps. */
  readonly spared: number;
}

const ALL = 0o7777;
const WHO: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: ALL };
const WHAT: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, X: 0, s: 0o6000, t: 0o1000 };

function sum(letters: string, meanings: Record<string, number>): number {
  return [...letters].reduce((bits, letter) => bits | (meanings[letter] as number), 0);
}

/** Reads the chmod expression that fills `text` from `start` to `end`. */
export function readExpression(text: string, start = 0, end: number = checkText(text).length): Action[] {
  const actions: Action[] = [];
  let position = start;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0] ?? "";
    position += found.length;
    return found;
  };
  const expect = (expected: string): never => raise(unexpected("mode", text, position, expected));
  const takeOctal = (operator: string): boolean => {
    const digits = take(/[0-7]+/y);
    if (!digits) return false;
    const bits = Number.parseInt(digits, 8);
    if (bits > ALL) {
      position -= digits.length;
      expect("an octal mode of at most 7777");
    }
    const spared = operator || digits.length > 4 ? 0 : 0o6000 & ~bits;
    actions.push({ operator: operator || "=", who: ALL, bits, copy: -1, search: false, spared });
    return true;
  };

  if (takeOctal("")) return position < end ? expect("only the digits 0 to 7") : actions;
  let expected: string;
  do {
    const who = sum(take(/[ugoa]+/y), WHO);
    let operator = take(/[-+=]/y) || expect("one of u g o a, or + - =");
    do {
      expected = "a comma";
      if (!who && takeOctal(operator)) break;
      const source = take(/[ugo]/y);
      const letters = source ? "" : take(/[rwxXst]+/y);
      const bits = sum(letters, WHAT);
      const copy = source ? 3 * "ogu".indexOf(source) : -1;
      actions.push({ operator, who, bits, copy, search: letters.includes("X"), spared: 0o6000 & ~bits });
      expected = source ? "a comma, or + - =" : `one of r w x X s t, or ${letters ? "a comma" : "u g o"}`;
      operator = take(/[-+=]/y);
    } while (operator);
  } while (take(/,/y));
  return position < end ? expect(expected) : actions;
}

/** `umask`, if it is one. */
export function checkUmask(umask: unknown): number {
  return typeof umask === "number" && (umask & 0o777) === umask
    ? umask
    : fail("INVALID_OPTION", `Expected a umask from 0 to 0o777, not ${show(umask)}`, umask);
}

/** What GNU chmod makes of `mode`. */
export function runActions(actions: readonly Action[], mode: number, directory: boolean, umask: number): number {
  let result = mode;
  for (let index = 0; index < actions.length; index++) {
    const { operator, who, bits, copy, search, spared } = actions[index] as Action;
    const reach = directory ? ~spared : ALL;
    let operand = copy < 0 ? bits : ((result >> copy) & 7) * 0o111;
    if (search && (directory || result & 0o111)) operand |= 0o111;
    operand &= (who || ~umask) & reach;
    if (operator === "+") result |= operand;
    else if (operator === "-") result &= ~operand;
    else result = (result & ~((who || ALL) & reach)) | operand;
  }
  return result >>> 0;
}

/** An expression as a function of a mode. */
export type Program = (mode: number, context?: ApplyContext) => number;

export function compile(expression: string): Program {
  const actions = readExpression(expression);
  return (mode, context) => {
    const directory = context?.directory ?? false;
    if (typeof directory !== "boolean") {
      fail("INVALID_OPTION", `Expected directory to be true or false, not ${show(directory)}`, directory);
    }
    return runActions(actions, mode, directory, checkUmask(context?.umask ?? 0o022));
  };
}

/** Recent expressions. Both their number and their length are bounded, as they may come from users. */
const recent = /* @__PURE__ */ new Map<string, Program>();

export function apply(mode: number, expression: string, context?: ApplyContext): number {
  let program = recent.get(expression);
  if (!program) {
    program = compile(expression);
    if (recent.size >= 256) recent.clear();
    if (expression.length <= 128) recent.set(expression, program);
  }
  return program(mode, context);
}
