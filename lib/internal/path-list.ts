// Many relative paths, and how another path lies to them.
//
// A set of every directory on the way would grow with the square of a path's depth. So the paths are sorted instead, each with
// a slash at its end. Then all that lies below a path comes right after it, and a binary search answers each question.
import { lazy } from "./memo.ts";

const toKey = (relativePath: string): string => relativePath && `${relativePath}/`;

/** The character that sorts next after the slash. */
const AFTER_SLASH = "0";

/** How many of the sorted `keys` come before `key`. */
function countBefore(keys: readonly string[], key: string): number {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((keys[middle] as string) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function keepOutermost(keys: readonly string[]): string[] {
  const outermost: string[] = [];
  for (const key of keys)
    if (outermost.length === 0 || !key.startsWith(outermost.at(-1) as string)) outermost.push(key);
  return outermost;
}

export class PathList {
  readonly #keys: readonly string[];
  readonly #outermost = lazy(() => keepOutermost(this.#keys));

  constructor(relativePaths: Iterable<string>) {
    this.#keys = Array.from(relativePaths, toKey).sort();
  }

  /** The paths that lie below none of the others. */
  get outermost(): string[] {
    return this.#outermost().map((key) => key.slice(0, -1));
  }

  /** Whether one of the paths is `relativePath`, or lies above it. */
  hasAtOrAbove(relativePath: string): boolean {
    const [keys, key] = [this.#outermost(), toKey(relativePath)];
    const at = countBefore(keys, key);
    return keys[at] === key || (at > 0 && key.startsWith(keys[at - 1] as string));
  }

  /** Whether one of the paths is `relativePath`, or lies below it. */
  hasAtOrBelow(relativePath: string): boolean {
    const key = toKey(relativePath);
    return this.#keys[countBefore(this.#keys, key)]?.startsWith(key) ?? false;
  }

  /** The names in `directory` that lead to one of the paths. */
  namesIn(directory: string): string[] {
    const [keys, prefix] = [this.#keys, toKey(directory)];
    const names: string[] = [];
    let at = countBefore(keys, prefix);
    while (keys[at] === prefix) at++;
    for (let key = keys[at]; key?.startsWith(prefix); key = keys[at]) {
      const name = key.slice(prefix.length, key.indexOf("/", prefix.length));
      names.push(name);
      at = countBefore(keys, prefix + name + AFTER_SLASH);
    }
    return names;
  }
}
