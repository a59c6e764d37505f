// What an archive may have. The limits bound the memory that a small, highly compressed file can make us use.
import { ArchiveFault } from "./faults.ts";

const MEBIBYTE = 2 ** 20;

type Limit = "entries" | "name" | "allNames" | "extendedHeader" | "trailer" | "inMemory";

const LIMITS: Record<Limit, readonly [most: number, reason: string]> = {
  entries: [1_000_000, "it has over 1,000,000 entries"],
  name: [4096, "it has a name of over 4,096 characters"],
  allNames: [128 * MEBIBYTE, "its names add up to over 128 Mi characters"],
  extendedHeader: [16 * MEBIBYTE, "it has a header of over 16 MiB"],
  trailer: [64 * MEBIBYTE, "it has over 64 MiB after its end marker"],
  inMemory: [1024 * MEBIBYTE, "it is no tar, and a zip of over 1 GiB must be given by its path"],
};

export function checkLimit(limit: Limit, amount: number): void {
  const [most, reason] = LIMITS[limit];
  if (amount > most) throw new ArchiveFault(reason, "TOO_LARGE");
}
