// Where a path lies: below a root, or below other folders.
import { dirname, isAbsolute } from "node:path";
import { fail } from "../internal/error.ts";
import { lazy } from "../internal/memo.ts";
import type { Adapter } from "./adapter.ts";
import { defaultAdapter } from "./adapters/runtime.ts";
import { fileError, showPath } from "./errors.ts";
import { fromSystem, keepingRawBytes, type PathInput, pathBetween, resolvePath, toPath, toSystem } from "./path.ts";

export function realPath(path: string, adapter: Adapter): string {
  try {
    return fromSystem(adapter.realPathSync(toSystem(path)));
  } catch (cause) {
    throw fileError("access", path, cause);
  }
}

/** On Windows, a path on another drive stays absolute. */
function isOutside(relativePath: string): boolean {
  return relativePath === ".." || relativePath.startsWith("../") || isAbsolute(relativePath);
}

/** Each path relative to the root, with `/` between names. One that is outside it is refused. */
export function pathsWithin(root: string, paths: readonly PathInput[], adapter: Adapter): string[] {
  // The working directory is always known by its real path, and so is an absolute path that was made from it.
  const realRoot = lazy(() => realPath(root, adapter));
  const withSlashes = (path: string): string => (adapter.platform === "win32" ? path.replaceAll("\\", "/") : path);
  return Array.from(paths, (input) => {
    const path = withSlashes(toPath(input));
    // As from splitting a list at its last newline. Taken for the root, it would select everything.
    if (path === "") fail("INVALID_INPUT", 'A path is empty; the root is "."', input);
    const given = withSlashes(pathBetween(root, resolvePath(root, path)));
    const found = isOutside(given) && isAbsolute(path) ? withSlashes(pathBetween(realRoot(), path)) : given;
    if (isOutside(found))
      fail("INVALID_INPUT", `The path ${showPath(path)} is outside the root ${showPath(root)}`, input);
    return found;
  });
}

/** A folder and those above it. */
export function upwards(start: string): string[] {
  const folders = [realPath(start, defaultAdapter)];
  for (let folder = folders[0] as string; folder !== keepingRawBytes(dirname, folder); folders.push(folder)) {
    folder = keepingRawBytes(dirname, folder);
  }
  if (isAbsolute(start)) return folders;
  const here = realPath(".", defaultAdapter);
  return folders.map((folder) => pathBetween(here, folder) || ".");
}
