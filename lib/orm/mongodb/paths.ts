// Reaching a field by its dotted path, in a filter and in an update.
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";

export type Filter = Record<string, unknown>;

/** The fields to set in a document. `prefix` goes before a field's name to read it: `$` in the outermost document. */
export type Change = (prefix: string) => Record<string, unknown>;

/** As deep as MongoDB lets documents nest. */
const DEEPEST = 100;

/** The names in a path. One that starts with $ would be an operator, and one of digits a place in an array. */
export function checkPath(what: string, path: unknown): string[] {
  const names = typeof path === "string" ? path.split(".", DEEPEST + 1) : [""];
  if (names.length <= DEEPEST && !names.some((name) => /^\d*$|^\$|\0|^__proto__$/.test(name))) return names;
  const expected = "names with dots between them, none of them empty, a number or starting with $";
  fail("INVALID_OPTION", `Expected ${what} to be ${expected}; not ${show(path)}`, path);
}

/** For `a`, `b` and `c`: `a`, `a.b` and `a.b.c`. */
function pathsAlong(names: readonly string[]): string[] {
  return names.map((_, index) => names.slice(0, index + 1).join("."));
}

/** The filters that find an array anywhere on a path. Unless they are ruled out, a filter would look inside it. */
export function arraysAlong(names: readonly string[]): Filter[] {
  return pathsAlong(names).map((path) => ({ [path]: { $type: "array" } }));
}

export function isOfType(expression: string, types: string[]): object {
  return { $in: [{ $type: expression }, types] };
}

/** `value` at the end of `names`, in a copy of each document on the way from `parent`. */
function nested(parent: string, [name, ...rest]: readonly string[], value: object): object {
  if (name === undefined) return value;
  return { $mergeObjects: [parent, { [name]: nested(`${parent}.${name}`, rest, value) }] };
}

/** Replaces the field at a path, if `isSuitable` holds for it and only documents, or nothing, lie on the way. */
export function changeAt(
  names: readonly string[],
  isSuitable: (field: string) => object,
  newValue: (field: string) => object,
): Change {
  const [top = "", ...below] = names;
  return (prefix) => {
    const field = prefix + names.join(".");
    const parents = pathsAlong(names.slice(0, -1)).map((path) =>
      isOfType(prefix + path, ["object", "missing", "null"]),
    );
    const changed = nested(prefix + top, below, newValue(field));
    return { [top]: { $cond: [{ $and: [...parents, isSuitable(field)] }, changed, prefix + top] } };
  };
}
