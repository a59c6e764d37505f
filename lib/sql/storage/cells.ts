// How cells travel through a driver.
import { fail } from "../../internal/error.ts";
import { show } from "../../internal/quote.ts";

/** What a driver may give for a cell. */
export type Cell = number | bigint | string | Uint8Array | null;

export interface CellFormat {
  /** The integer in a cell that is not NULL. */
  readonly read: (cell: unknown) => bigint;
  /** An integer as a driver's parameter. */
  readonly write: (integer: bigint) => NonNullable<Cell>;
  /** The literal for a column's default, where a number will not do. */
  readonly toDefault?: ((bits: bigint) => string) | undefined;
}

interface IntegerSettings {
  /** Whether the definition's values are bigints. */
  readonly big: boolean;
  /** How to stop this database's drivers from rounding a wide cell. */
  readonly exactSetting: string;
  /** Whether digits that start with 0 can only be a string of bits, because the database pads no integer. */
  readonly paddedTextIsBits: boolean;
}

export function integerCells({ big, exactSetting, paddedTextIsBits }: IntegerSettings): CellFormat {
  return {
    read(cell) {
      if (typeof cell === "bigint" || Number.isSafeInteger(cell)) return BigInt(cell as number);
      if (Number.isInteger(cell)) {
        const mend = `use ${exactSetting}, and do not read it through JSON, as some ORMs' nested relations do`;
        fail("PRECISION_LOST", `The cell ${cell} has been rounded to a double: ${mend}`, cell);
      }
      const digits = typeof cell === "string" ? /^(-?\d{1,2000})(\.0*)?$/.exec(cell.trim())?.[1] : undefined;
      const isBits = cell instanceof Uint8Array || (paddedTextIsBits && /^0\d/.test(digits ?? ""));
      if (digits !== undefined && !isBits) return BigInt(digits);
      const advice = isBits ? '; for a column of bits, give type: "bit" and its width' : "";
      fail("INVALID_BITS", `Expected an integer or null from the database, not ${show(cell)}${advice}`, cell);
    },
    write: (integer) => (big ? integer : Number(integer)),
  };
}
