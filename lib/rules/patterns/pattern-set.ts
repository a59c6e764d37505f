// Many patterns, matched against a path in one go.
//
// The patterns form a tree with one edge for each part. A path is matched name by name, keeping every node that its names
// so far can lead to. Nothing is ever tried twice, so several `**` cost no more than one. And a plain name is one look-up
// in a map, however many patterns there are.
import { expandPattern, type Glob, readAsSpelt } from "./glob.ts";
import { literalName, readPart } from "./name.ts";

/** What a pattern is tested against. */
export interface Candidate {
  /** With `/` between names; "" for the root. */
  readonly relativePath: string;
  readonly isDirectory: boolean;
}

export interface PatternOptions {
  /** Ties every pattern to the root, and has wildcards pass over dot files. */
  readonly asShell?: boolean;
}

/** Whether a glob also matches all that lies below what it names: always, or only if the glob ends in a slash. */
export type Descent = "always" | "after-slash";

export type Pattern<Value> = readonly [pattern: string, value: Value, descent?: Descent | undefined];

const NONE: readonly never[] = [];

class Node<Value> {
  /** The next nodes, by the plain name that leads to each. */
  readonly byName = new Map<string, Node<Value>>();
  /** The next nodes that a wildcard leads to. */
  readonly wildcards: { part: string; readings: RegExp[]; node: Node<Value> }[] = [];
  /** The next node, if a `**` leads on from here. */
  anyDepth: Node<Value> | undefined;
  /** The node that any name leads to, if a pattern that ends here also matches all below. */
  below: Node<Value> | undefined;
  /** Whether more names can be passed without leaving, as after a `**`. */
  repeats = false;
  /** The patterns that end here. */
  readonly ends: { value: Value; directoriesOnly: boolean }[] = [];
}

function repeatingNode<Value>(): Node<Value> {
  return Object.assign(new Node<Value>(), { repeats: true });
}

/** Adds a node to those reached, and the nodes after a `**` too, since that may match no name at all. */
function reach<Value>(reached: Node<Value>[], first: Node<Value> | undefined): Node<Value>[] {
  for (let node = first; node && !reached.includes(node); node = node.anyDepth) reached.push(node);
  return reached;
}

export class PatternSet<Value> {
  readonly #root = new Node<Value>();
  readonly #asShell: boolean;
  #isEmpty = true;
  /** The last path's directory and the nodes that it reached, since the next path is most likely beside it. */
  #last: { directory: string; reached: Node<Value>[] } | undefined;

  /** Takes valid patterns, each with the value to give when it matches. */
  constructor(patterns: Iterable<Pattern<Value>>, { asShell = false }: PatternOptions = {}) {
    this.#asShell = asShell;
    for (const [pattern, value, descent] of patterns) {
      for (const glob of expandPattern(pattern) ?? []) this.#add(glob, value, descent);
      if (/[{\\]/.test(pattern)) this.#add(readAsSpelt(pattern), value, descent);
    }
  }

  #add({ parts, isAnchored, directoriesOnly }: Glob, value: Value, descent: Descent | undefined): void {
    let node = this.#root;
    for (const part of isAnchored || this.#asShell ? parts : ["**", ...parts]) node = this.#extend(node, part);
    node.ends.push({ value, directoriesOnly });
    this.#isEmpty = false;
    if (descent === "always" || (descent === "after-slash" && directoriesOnly)) {
      node.below ??= repeatingNode();
      node.below.ends.push({ value, directoriesOnly: false });
    }
  }

  /** The node that `part` leads to from `node`, which is made if it is new. */
  #extend(node: Node<Value>, part: string): Node<Value> {
    if (part === "**") {
      node.anyDepth ??= repeatingNode();
      return node.anyDepth;
    }
    const name = literalName(part);
    const known = name === undefined ? node.wildcards.find((edge) => edge.part === part)?.node : node.byName.get(name);
    if (known) return known;
    const next = new Node<Value>();
    if (name === undefined) node.wildcards.push({ part, readings: readPart(part, !this.#asShell), node: next });
    else node.byName.set(name, next);
    return next;
  }

  /** The nodes that one more name leads to. */
  #advance(nodes: readonly Node<Value>[], name: string): Node<Value>[] {
    const reached: Node<Value>[] = [];
    const isHidden = this.#asShell && name.startsWith(".");
    for (const node of nodes) {
      if (node.repeats && !isHidden) reach(reached, node);
      reach(reached, node.below);
      reach(reached, node.byName.get(name));
      for (const edge of node.wildcards) {
        if (name === edge.part || edge.readings.some((reading) => reading.test(name))) reach(reached, edge.node);
      }
    }
    return reached;
  }

  #follow(path: string): Node<Value>[] {
    const directory = path.slice(0, path.lastIndexOf("/") + 1);
    if (this.#last?.directory !== directory) {
      const names = directory.split("/").slice(0, -1);
      const reached = names.reduce((nodes, name) => this.#advance(nodes, name), reach([], this.#root));
      this.#last = { directory, reached };
    }
    return path === "" ? this.#last.reached : this.#advance(this.#last.reached, path.slice(directory.length));
  }

  /** The values of the patterns that match, in no order. A pattern with braces may give its value more than once. */
  match({ relativePath, isDirectory }: Candidate): readonly Value[] {
    if (this.#isEmpty) return NONE;
    const values: Value[] = [];
    for (const { ends } of this.#follow(relativePath)) {
      for (const { value, directoriesOnly } of ends) if (isDirectory || !directoriesOnly) values.push(value);
    }
    return values;
  }
}

export type Matcher = (candidate: Candidate) => boolean;

/** The test for any of `patterns`, which must be valid. */
export function compilePatterns(patterns: readonly string[], options?: PatternOptions): Matcher {
  const set = new PatternSet(
    patterns.map((pattern) => [pattern, true] as const),
    options,
  );
  return (candidate) => set.match(candidate).length > 0;
}
