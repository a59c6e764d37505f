// Expanding a glob, for the shells that do not: cmd.exe, or any shell when it is quoted.
import { type Adapter, errorCode, resolveSystem, scanTreeSync, toSystem } from "../../../fs/index.ts";
import { compilePatterns, patternProblem } from "../../../rules/index.ts";

const WILDCARD = /[*?]|\[.+\]|\{.*(,|\.\.).*\}/s;

function exists(path: string, adapter: Adapter): boolean {
  try {
    adapter.statSync(toSystem(path), false);
    return true;
  } catch (cause) {
    // Windows finds a name with a wildcard invalid. Any other failure is left for the walk to report.
    return !["ENOENT", "ENOTDIR", "EINVAL"].includes(errorCode(cause));
  }
}

/** The paths that an operand stands for, sorted; or why it stands for none. */
export function expand(operand: string, option: Adapter | undefined): string[] | { readonly problem: string } {
  if (!WILDCARD.test(operand)) return [operand];
  const { adapter } = resolveSystem(option);
  if (exists(operand, adapter)) return [operand];
  const whole = adapter.platform === "win32" ? operand.replaceAll("\\", "/") : operand;
  const base = whole.slice(0, whole.lastIndexOf("/", whole.search(/[*?[{]/)) + 1);
  const pattern = `/${whole.slice(base.length)}`;
  const problem = patternProblem(pattern);
  if (problem) return { problem };

  const matches = compilePatterns([pattern], { asShell: true });
  const deepest = pattern.includes("**") ? Number.POSITIVE_INFINITY : pattern.split("/").length - 1;
  const mayMatchDots = /[/{,]\./.test(pattern);
  const entries = scanTreeSync(base || ".", {
    adapter: option,
    filter: ({ name, depth }) => depth === 0 || (depth <= deepest && (mayMatchDots || !name.startsWith("."))),
    // As in a shell, what cannot be listed matches nothing.
    onError() {},
  });
  const found: string[] = [];
  for (const { relativePath, type } of entries) {
    const path = base + relativePath;
    if (path && matches({ relativePath, isDirectory: type === "directory" })) found.push(path);
  }
  return found.length > 0 ? found.sort() : { problem: "No such file or directory, and nothing matches it as a glob" };
}
