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
