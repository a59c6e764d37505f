// No pattern here has Unicode classes, because compiling one would take longer than the rest of the import.

function isCapital(letter: string | undefined): boolean {
  return letter !== letter?.toLowerCase();
}

function startsWord(letters: readonly string[], at: number): boolean {
  if (!isCapital(letters[at])) return false;
  if (!isCapital(letters[at - 1])) return true;
  // The last capital of a run starts a word, as in "HTMLSource", unless all that follows is the "s" of "URLs".
  const next = letters.slice(at + 1, at + 3);
  return next.length === 2 && !next.some(isCapital);
}

function wordsOf(name: string): string[] {
  const letters = [...name];
  const spaced = letters.map((letter, at) => (startsWord(letters, at) ? ` ${letter}` : letter)).join("");
  return spaced.split(/[-_ ]/).filter(Boolean);
}

/** A name in words: `canEdit` and `CAN_EDIT` give "Can edit", and `viewHTMLSource` keeps its "HTML". */
export function toLabel(name: string): string {
  const isAllCapitals = name === name.toUpperCase();
  const words = wordsOf(isAllCapitals ? name.toLowerCase() : name).map((word) => {
    const [initial = "", ...rest] = word;
    const isAcronym = isCapital(rest[0]);
    return isAcronym ? word : initial.toLowerCase() + rest.join("");
  });
  const [initial = name, ...rest] = words.join(" ");
  return initial.toUpperCase() + rest.join("");
}
