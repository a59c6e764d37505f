// The cells of MySQL's `BIT(n)` and `SET`, which drivers do not give as integers.
import { hasSeveralBits, type Masks, unionOf } from "../../flags/index.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import { chain } from "../arithmetic/arithmetic.ts";
import type { CellFormat } from "../storage/cells.ts";

/** `BIT(n)`, as big-endian bytes. A bigint would be bound as text, and "5" is stored as 53. */
export function byteCells(capacity: number, integers: CellFormat): CellFormat {
  const length = Math.ceil(capacity / 8);
  return {
    read(cell) {
      // Bun.sql takes a BIT(1) for a boolean.
      if (typeof cell === "boolean" && capacity === 1) return BigInt(cell);
      if (cell instanceof Uint8Array) return cell.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
      return integers.read(cell);
    },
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

/** Whether a backslash escapes depends on the server's settings, so no quoting of one is right everywhere. */
function hasUnquotable(name: string): boolean {
  return /[\\\0]/.test(name);
}

/** The members of a `SET`: the flags' names, in the order of their bits. A bit with no flag is `bit3`. */
export function listMembers(capacity: number, { flags }: Masks): string[] {
  const members = Array.from({ length: capacity }, (_, bit) => `bit${bit}`);
  for (const [name, mask] of flags) {
    if (hasSeveralBits(mask) || hasUnquotable(name)) {
      fail("UNSUPPORTED", `A member of a set is one bit with no backslash in its name, and ${show(name)} is not`, name);
    }
    members[mask.toString(2).length - 1] = name;
  }
  return members;
}

/** The bit of each member. A flag's old name has that flag's bit, since the column's type may still list it. */
export function mapMembers(members: readonly string[], { renamed }: Masks): Map<string, number> {
  const oldNames = [...renamed].flatMap(([oldName, name]): [string, number][] =>
    name === null || hasUnquotable(oldName) ? [] : [[oldName, members.indexOf(name)]],
  );
  return new Map([...oldNames, ...members.map((member, bit): [string, number] => [member, bit])]);
}

/** The SQL for the bits of an expression whose text lists members. */
export function bitsOfSetText(expression: string, bits: ReadonlyMap<string, number>): string {
  const terms = Array.from(bits, ([member, bit]) => `(FIND_IN_SET(${quoteText(member)}, ${expression}) > 0) << ${bit}`);
  return chain(terms, "|");
}

export function setCells(
  members: readonly string[],
  bits: ReadonlyMap<string, number>,
  integers: CellFormat,
): CellFormat {
  const maskOf = (member: string): bigint => {
    const bit = bits.get(member);
    if (bit !== undefined) return 1n << BigInt(bit);
    fail("UNKNOWN_FLAG", `${unknownWord("member", member, members)}; to keep its bit, select the column | 0`, member);
  };
  return {
    read: (cell) =>
      typeof cell !== "string" || /^\d+$/.test(cell)
        ? integers.read(cell)
        : unionOf(cell.split(",").filter(Boolean).map(maskOf)),
    write: integers.write,
    toDefault: (value) => quoteText(members.filter((member) => value & maskOf(member)).join()),
  };
}
