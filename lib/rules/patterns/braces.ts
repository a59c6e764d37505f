// Braces are expanded before picomatch sees a pattern, since inside them it gives `**` another meaning.

/** An escape, a class, or the innermost braces that hold a list. */
const PART = /\\.|\[[^\]/]+\]|\{((?:\\.|[^{}\\])*,(?:\\.|[^{}\\])*)\}/gs;

/** Every pattern that the braces stand for, or `undefined` if there are more than `most`. */
export function expandBraces(pattern: string, most: number): string[] | undefined {
  const expanded: string[] = [];
  const pending = [pattern.replace(/(?<!\\)\{(\w)\.\.(\w)\}/g, "[$1-$2]")];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const group = [...next.matchAll(PART)].find(([, list]) => list !== undefined);
    if (group) {
      const [before, after] = [next.slice(0, group.index), next.slice(group.index + group[0].length)];
      for (const choice of (group[1] as string).split(/(?<!\\),/)) pending.push(before + choice + after);
    } else expanded.push(next);
    if (expanded.length + pending.length > most) return undefined;
  }
  return [...new Set(expanded)];
}
