// The cells of MySQL's `BIT(n)` and `SET`, which drivers do not give as integers.
import { hasSeveralBits, type Masks } from "../../flags/index.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import { chain } from "../arithmetic/arithmetic.ts";
import type { CellFormat } from "../storage/cells.ts";

/** `BIT(n)`, as big-endian bytes. A bigint would be bound as text, and "5" is stored as 53. */
export function byteCells(capacity: number, integers: CellFormat): CellFormat {
  const length = Math.ceil(capacity / 8);
  return {
    read: (cell) =>
      cell instanceof Uint8Array ? cell.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n) : integers.read(cell),
    write(integer) {
      const bytes = Array.from({ length }, (_, index) =>
        Number(BigInt.asUintN(8, integer >> BigInt(8 * index))),
      ).reverse();
      // mysql2 takes only Node's own kind of bytes.
      const { Buffer = Uint8Array } = globalThis as { Buffer?: { from(bytes: number[]): Uint8Array } };
      return Buffer.from(bytes);
    },
  };
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** The members of a `SET`: the flags' names, in the order of their bits. A bit with no flag is `bit3`. */
export function listMembers(capacity: number, { flags }: Masks): string[] {
  const members = Array.from({ length: capacity }, (_, bit) => `bit${bit}`);
  for (const [name, mask] of flags) {
    // Whether a backslash escapes depends on the server's settings, so no quoting of one is right everywhere.
    if (hasSeveralBits(mask) || /[\\\0]/.test(name)) {
      fail("UNSUPPORTED", `A member of a set is one bit with no backslash in its name, and ${show(name)} is not`, name);
    }
    members[mask.toString(2).length - 1] = name;
  }
  return members;
}

/** The SQL for the bits of an expression whose text lists members. */
export function bitsOfSetText(expression: string, members: readonly string[]): string {
  const bits = members.map((member, bit) => `(FIND_IN_SET(${quoteText(member)}, ${expression}) > 0) << ${bit}`);
  return chain(bits, "|");
}

export function setCells(members: readonly string[], integers: CellFormat): CellFormat {
  const bitOf = (member: string): bigint =>
    members.includes(member)
      ? 1n << BigInt(members.indexOf(member))
      : fail(
          "UNKNOWN_FLAG",
          `${unknownWord("member", member, members)}; to keep its bit, select the column | 0`,
          member,
        );
  return {
    read: (cell) =>
      typeof cell !== "string" || /^\d+$/.test(cell)
        ? integers.read(cell)
        : cell
            .split(",")
            .filter(Boolean)
            .reduce((sum, member) => sum | bitOf(member), 0n),
    write: integers.write,
    toDefault: (bits) => quoteText(members.filter((member) => bits & bitOf(member)).join()),
  };
}
