// How each type's cells travel through a driver.
import { hasSeveralBits, type Masks } from "../../flags/index.ts";
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";
import { unknownWord } from "../../internal/spelling.ts";
import type { Shape } from "./shape.ts";

/** What a driver may give for a cell. */
export type Cell = number | bigint | string | Uint8Array | null;

export interface CellFormat {
  /** The column's type, in SQL. */
  readonly sqlType: string;
  /** The integer in a cell that is not NULL. */
  readonly read: (cell: unknown) => bigint;
  /** An integer as a driver's parameter. */
  readonly write: (integer: bigint) => NonNullable<Cell>;
  /** For a set, the name of each bit, quoted. */
  readonly members?: readonly string[] | undefined;
  /** The literal for a column's default, where a number will not do. */
  readonly toDefault?: ((bits: bigint) => string) | undefined;
}

function integerCells({ dialect, type, isUnsigned }: Shape, big: boolean): CellFormat {
  return {
    sqlType: `${dialect.types[type]}${isUnsigned ? " unsigned" : ""}`,
    read(cell) {
      if (typeof cell === "bigint" || Number.isSafeInteger(cell)) return BigInt(cell as number);
      if (Number.isInteger(cell)) {
        const mend = `use ${dialect.exactSetting}, and do not read it through JSON, as some ORMs' nested relations do`;
        fail("PRECISION_LOST", `The cell ${cell} has been rounded to a double: ${mend}`, cell);
      }
      const digits = typeof cell === "string" ? /^(-?\d{1,2000})(\.0*)?$/.exec(cell.trim())?.[1] : undefined;
      // PostgreSQL pads no integer with zeros. MySQL's ZEROFILL does.
      const isBits = cell instanceof Uint8Array || (dialect.hasBitStrings && /^0\d/.test(digits ?? ""));
      if (digits !== undefined && !isBits) return BigInt(digits);
      const advice = isBits ? '; for a column of bits, give type: "bit" and its width' : "";
      fail("INVALID_BITS", `Expected an integer or null from the database, not ${show(cell)}${advice}`, cell);
    },
    write: (integer) => (big ? integer : Number(integer)),
  };
}

/** PostgreSQL's `bit(n)`, whose last digit is bit 0. Widening one pads it on the right, which moves every flag. */
function bitStringCells({ capacity }: Shape): CellFormat {
  return {
    sqlType: `bit(${capacity})`,
    read: (cell) =>
      typeof cell === "string" && cell.length === capacity && /^[01]+$/.test(cell)
        ? BigInt(`0b${cell}`)
        : fail("INVALID_BITS", `Expected ${capacity} binary digits or null from the database, not ${show(cell)}`, cell),
    write: (integer) => integer.toString(2).padStart(capacity, "0"),
  };
}

/** MySQL's `BIT(n)`, as big-endian bytes. A bigint would be bound as text, and "5" is stored as 53. */
function byteCells({ capacity }: Shape, integers: CellFormat): CellFormat {
  const length = Math.ceil(capacity / 8);
  return {
    sqlType: `bit(${capacity})`,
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

/** MySQL's `SET`, whose members are the flags' names in the order of their bits. A bit with no flag is `bit3`. */
function setCells({ capacity }: Shape, { flags }: Masks, integers: CellFormat): CellFormat {
  const members = Array.from({ length: capacity }, (_, bit) => `bit${bit}`);
  for (const [name, mask] of flags) {
    // Whether a backslash escapes depends on the server's settings, so no quoting of one is right everywhere.
    if (hasSeveralBits(mask) || /[\\\0]/.test(name)) {
      fail("UNSUPPORTED", `A member of a set is one bit with no backslash in its name, and ${show(name)} is not`, name);
    }
    members[mask.toString(2).length - 1] = name;
  }
  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  const bitOf = (member: string): bigint =>
    members.includes(member)
      ? 1n << BigInt(members.indexOf(member))
      : fail(
          "UNKNOWN_FLAG",
          `${unknownWord("member", member, members)}; to keep its bit, select the column | 0`,
          member,
        );
  return {
    sqlType: `set(${members.map(quoted).join(",")})`,
    read: (cell) =>
      typeof cell !== "string" || /^\d+$/.test(cell)
        ? integers.read(cell)
        : cell
            .split(",")
            .filter(Boolean)
            .reduce((sum, member) => sum | bitOf(member), 0n),
    write: integers.write,
    members: members.map(quoted),
    toDefault: (bits) => quoted(members.filter((member) => bits & bitOf(member)).join()),
  };
}

export function chooseCellFormat(shape: Shape, masks: Masks): CellFormat {
  if (shape.isBitString) return bitStringCells(shape);
  const integers = integerCells(shape, masks.big);
  if (shape.type === "bit") return byteCells(shape, integers);
  return shape.type === "set" ? setCells(shape, masks, integers) : integers;
}
