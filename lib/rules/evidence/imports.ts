// The modules that JavaScript and Python import.
import { extensionTest } from "../checks/names.ts";
import type { CallerKind } from "./callers.ts";
import type { Use } from "./uses.ts";

const JS_IMPORT = /\b(?:from|import|require)\s?\(?\s?["'](\.[^"']*?)(?:\.[cm]?[jt]s)?["']/g;
const JS_ENDINGS = [".js", ".mjs", ".cjs", ".ts", "/index.js"];

const PYTHON_IMPORT = /^\s*(?:from ([\w.]+) )?import ([\w., ]*)/;

function* readJavaScript(text: string): Generator<Use> {
  for (const [index, source] of text.split("\n").entries()) {
    for (const [, module] of source.matchAll(JS_IMPORT)) {
      for (const ending of JS_ENDINGS) yield { verb: "imports", word: module + ending, line: index + 1 };
    }
  }
}

function* readPython(text: string): Generator<Use> {
  for (const [index, source] of text.split("\n").entries()) {
    const [, from = "", names] = PYTHON_IMPORT.exec(source) ?? [];
    if (names === undefined) continue;
    // In `from a import b`, b may be a module too.
    for (const module of [from, ...names.split(",").map((name) => `${from}.${name.trim().split(" ")[0]}`)]) {
      yield { verb: "imports", word: `${module.split(".").filter(Boolean).join("/")}.py`, line: index + 1 };
    }
  }
}

export const LANGUAGES: readonly CallerKind[] = [
  { matches: extensionTest("[cm]?[jt]sx?"), read: readJavaScript },
  { matches: extensionTest("py"), read: readPython },
];
