/** Whether `version`, such as "2.9.1", comes before `other`, such as "2.18". */
export function isOlder(version: string, other: string): boolean {
  const numbersOf = (text: string): number[] => text.split(".").map((part) => Number.parseInt(part, 10));
  const [[major = 0, minor = 0], [otherMajor = 0, otherMinor = 0]] = [numbersOf(version), numbersOf(other)];
  return major < otherMajor || (major === otherMajor && minor < otherMinor);
}
