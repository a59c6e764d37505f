import {
  type Adapter,
  type ErrorCollector,
  errorCode,
  fileError,
  join,
  type PathInput,
  type Steps,
  statPath,
} from "../../../fs/index.ts";
import { outermostOf } from "../../../internal/relative-paths.ts";
import { pathsWithin } from "../../paths.ts";

/** Paths relative to the root. */
export interface Selection {
  readonly existing: ReadonlySet<string>;
  /** Those that exist and lie below no other. */
  readonly outermost: string[];
  /** Those that may exist, but could not be looked at. */
  readonly unreachable: string[];
}

/** Looks for each of the paths. One that cannot be found is a failure. */
export function* selectPaths(
  root: string,
  paths: readonly PathInput[],
  adapter: Adapter,
  failures: ErrorCollector,
): Steps<Selection> {
  const existing = new Set<string>();
  const unreachable: string[] = [];
  for (const path of new Set(pathsWithin(root, paths, adapter))) {
    try {
      yield* statPath(adapter, join(root, path), false);
      existing.add(path);
    } catch (cause) {
      if (errorCode(cause) !== "ENOENT") unreachable.push(path);
      failures.addError(fileError("access", join(root, path), cause));
    }
  }
  return { existing, outermost: outermostOf(existing), unreachable };
}
