// Paths from a root, with `/` between names.

/** A path without its empty and `.` names, so `./a//b/` and `/a/b` both become `a/b`. */
export function tidyPath(path: string): string {
  return path
    .split("/")
    .filter((name) => name !== "" && name !== ".")
    .join("/");
}

export function parentOf(relativePath: string): string {
  return relativePath.slice(0, Math.max(0, relativePath.lastIndexOf("/")));
}

export function nameOf(relativePath: string): string {
  return relativePath.slice(relativePath.lastIndexOf("/") + 1);
}

/** The directories above a path, from its own up to the root, which is "". */
export function* ancestorsOf(relativePath: string): Generator<string> {
  for (let path = relativePath; path !== ""; ) {
    path = parentOf(path);
    yield path;
  }
}

/** The paths that lie below none of the others. */
export function outermostOf(relativePaths: ReadonlySet<string>): string[] {
  return [...relativePaths].filter((path) => ![...ancestorsOf(path)].some((above) => relativePaths.has(above)));
}

/** For each directory on the way to one of `relativePaths`, the names in it that lead there. */
export function namesLeadingTo(relativePaths: Iterable<string>): Map<string, string[]> {
  const namesToVisit = new Map<string, string[]>();
  const reached = new Set<string>();
  for (const target of relativePaths) {
    for (let path = target; path !== "" && !reached.has(path); path = parentOf(path)) {
      reached.add(path);
      const names = namesToVisit.get(parentOf(path)) ?? [];
      names.push(nameOf(path));
      namesToVisit.set(parentOf(path), names);
    }
  }
  return namesToVisit;
}
