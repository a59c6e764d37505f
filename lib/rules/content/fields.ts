// Reading the numbers in a binary file's headers.

/** Reads up to `length` bytes of a file, from `position` on. The next call may overwrite them. */
export type ReadBytes = (position: number, length: number) => Uint8Array;

/** A header can claim any size for a table. No real one comes near this. */
const LONGEST_TABLE = 65_536;

/** A part of a file, in which anything past the file's end reads as 0. So a file that is cut short needs no special case. */
export function readFields(read: ReadBytes, position: number, length: number): DataView {
  const bytes = new Uint8Array(Math.min(length, LONGEST_TABLE));
  if (Number.isSafeInteger(position + bytes.length)) bytes.set(read(position, bytes.length));
  return new DataView(bytes.buffer);
}
