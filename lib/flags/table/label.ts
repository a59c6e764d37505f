/**
 * A name in words: `canEdit` and `CAN_EDIT` give "Can edit", and `viewHTMLSource` keeps its "HTML".
 * It uses no pattern, because compiling one with Unicode classes would take longer than the rest of the import.
 */
export function toLabel(name: string): string {
  const letters = [...(name === name.toUpperCase() ? name.toLowerCase() : name)];
  const isUpper = (at: number): boolean => letters[at] !== letters[at]?.toLowerCase();
  const spaced = letters.map((letter, at) => {
    if ("_-".includes(letter)) return " ";
    // The last capital of a run starts a word, unless all that follows is the "s" of a plural.
    const startsWord = isUpper(at) && (!isUpper(at - 1) || (letters[at + 2] && !isUpper(at + 1) && !isUpper(at + 2)));
    return startsWord ? ` ${isUpper(at + 1) ? letter : letter.toLowerCase()}` : letter;
  });
  const [first = name, ...rest] = spaced.join("").split(" ").filter(Boolean).join(" ");
  return first.toUpperCase() + rest.join("");
}
