import { PathList } from "../../internal/path-list.ts";
import { isSymlink } from "../stat.ts";
import type { Steps } from "../steps.ts";
import type { WalkEntry } from "../walk/entry.ts";
import type { Walk } from "../walk/walk.ts";

/** Goes back to the entries that have a write waiting, and to no others but the directories above them. */
export function* revisit<Write>(
  walk: Walk,
  writes: Map<string, Write>,
  visit: (entry: WalkEntry, write: Write) => void,
): Steps<void> {
  if (writes.size === 0) return;
  const paths = new PathList(writes.keys());
  yield* walk.repeat((entry) => {
    entry.namesToVisit = paths.namesIn(entry.relativePath);
    const write = writes.get(entry.relativePath);
    // What has become a link is gone.
    if (write && !isSymlink(entry.stat.mode)) visit(entry, write);
  });
}
