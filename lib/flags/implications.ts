// Works out what each flag of a hierarchy implies, and what implies it, directly or through other flags. Each
// implication is looked at a fixed number of times, so the cost grows only as their count does.
import { isRecord } from "../internal/arguments.ts";
import { fail } from "../internal/error.ts";
import { noun, show } from "../internal/quote.ts";
import type { Core } from "./core.ts";
import { definitionError } from "./table/checks.ts";
import type { Rank } from "./table/table.ts";

type Bits = number | bigint;

/** A flag while its rank is being worked out. */
interface Node {
  readonly name: string;
  readonly mask: Bits;
  /** The flags that it implies directly. */
  readonly targets: Node[];
  implied: Bits;
  grantors: Bits;
}

/** The one of `flags` that has exactly `mask`. `written` is how the caller named it. */
export function flagWith<F extends Rank<Bits>>({ table }: Core, flags: readonly F[], mask: Bits, written: unknown): F {
  return (
    flags.find((flag) => flag.mask === mask) ??
    fail("INVALID_INPUT", `Expected one ${noun(table.name, "flag")}, not ${show(written)}`, written)
  );
}

function readGraph(core: Core, implications: unknown): Node[] {
  if (!isRecord(implications)) throw definitionError(implications, "a hierarchy is an object of lists of names");
  const { flags, none, math, ranks = [] } = core.table;
  const { checkName } = core.operands;
  const nodes = flags.map(({ name, mask }): Node => ({ name, mask, targets: [], implied: none, grantors: none }));
  const nodesIn = (mask: Bits): Node[] => nodes.filter((node) => math.contains(mask, node.mask));
  // A hierarchy that is made from another keeps that one's implications.
  for (const [index, { implied }] of ranks.entries()) nodes[index]?.targets.push(...nodesIn(implied));
  // Each flag's name, and each alias once it has been met.
  const nodesByName = new Map(nodes.map((node) => [node.name, [node]]));

  for (const [name, targets] of Object.entries(implications)) {
    const node = flagWith(core, nodes, checkName(name), name);
    if (!Array.isArray(targets) || Array.from(targets).some((target) => typeof target !== "string")) {
      throw definitionError(name, "what it implies must be a list of names");
    }
    for (const target of targets) {
      const mask = checkName(target);
      const named = nodesByName.get(target) ?? nodesIn(mask);
      nodesByName.set(target, named);
      // A group such as `all` may well include the flag itself, which is no cycle.
      const isGroup = mask !== node.mask || target === "all";
      for (const other of named) if (other !== node || !isGroup) node.targets.push(other);
    }
  }
  return nodes;
}

/**
 * Sorts the flags so that each comes after all that it implies. It uses a stack and no recursion, so a chain may be of
 * any length.
 */
function sortImpliedFirst(nodes: readonly Node[]): Node[] {
  const sorted = new Set<Node>();
  // The flags on the way to the one in hand, each with the targets that it has yet to visit.
  const path = new Map<Node, Iterator<Node, undefined>>();
  const stack = [...nodes];
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    if (sorted.has(node)) {
      stack.pop();
      continue;
    }
    const targets = path.get(node) ?? node.targets.values();
    path.set(node, targets);
    const next = targets.next().value;
    if (!next) {
      path.delete(node);
      sorted.add(node);
    } else if (path.has(next)) {
      const names = [...path.keys(), next].map(({ name }) => name);
      const cycle = names.slice(names.indexOf(next.name)).join(" → ");
      throw definitionError(next.name, `it implies itself, in the cycle ${show(cycle)}`);
    } else stack.push(next);
  }
  return [...sorted];
}

/** Checks what was written for a hierarchy, and gives the rank of each flag, in declaration order. */
export function toRanks(core: Core, implications: unknown): Rank<Bits>[] {
  const { or } = core.table.math;
  const nodes = readGraph(core, implications);
  const sorted = sortImpliedFirst(nodes);
  for (const node of sorted) {
    for (const target of node.targets) node.implied = or(node.implied, or(target.mask, target.implied));
  }
  for (const node of sorted.reverse()) {
    const granting = or(node.mask, node.grantors);
    for (const target of node.targets) target.grantors = or(target.grantors, granting);
  }
  return nodes.map(({ name, mask, implied, grantors }) => ({ name, mask, implied, grantors }));
}
