/** Whether `version`, such as "2.9.1", comes before `other`, such as "2.18". */
export function isOlder(version: string, other: string): boolean {
  const numbersOf = (text: string): number[] => text.split(".").map((part) => Number.parseInt(part, 10));
  const own = numbersOf(version);
  const gaps = numbersOf(other).map((number, index) => (own[index] ?? 0) - number);
  return (gaps.find((gap) => gap !== 0) ?? 0) < 0;
}
