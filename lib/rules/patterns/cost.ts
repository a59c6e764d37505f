// A glob becomes a regular expression, which tries every way to share a name out among its stars and braces.

const LONGEST_PATTERN = 1024;
const MOST_ALTERNATIVES = 1024;

/** Each free star multiplies the tries by up to a name's length, which is taken to be this. */
const TRIES_PER_STAR = 64;
const MOST_TRIES = 2 ** 21;

function countStars(text: string): number {
  return text.match(/\*+/g)?.length ?? 0;
}

/** The stars that have a choice: all but the last in each name, and all but the last `**`. */
function countFreeStars(pattern: string): number {
  const names = pattern.split("/");
  const anyDepths = names.filter((name, index) => name === "**" && names[index - 1] !== "**").length;
  return names.reduce((sum, name) => sum + Math.max(0, countStars(name) - 1), Math.max(0, anyDepths - 1));
}

/** Why matching `pattern` could take too long, if it could. */
export function excessOf(pattern: string): string | undefined {
  if (pattern.length > LONGEST_PATTERN) return `it is over ${LONGEST_PATTERN} characters: split it into several`;
  // Escapes and classes stand for one character each.
  let worst = pattern.replace(/\\.|\[[^\]/]+\]/gs, "x");
  let alternatives = 1;
  for (let group = /\{([^{}]*)\}/.exec(worst); group; group = /\{([^{}]*)\}/.exec(worst)) {
    const choices = (group[1] as string).split(",").sort((a, b) => countStars(b) - countStars(a));
    alternatives *= choices.length;
    // A letter on each side, so that stars in neighbouring braces are not taken for one.
    worst = `${worst.slice(0, group.index)}x${choices[0]}x${worst.slice(group.index + group[0].length)}`;
  }
  const tries = alternatives * TRIES_PER_STAR ** countFreeStars(worst);
  if (alternatives <= MOST_ALTERNATIVES && tries <= MOST_TRIES) return undefined;
  return "matching it could take exponential time: use fewer stars and braces, or split it into several";
}
