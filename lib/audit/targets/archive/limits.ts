// What an archive may have. The limits bound the time and the memory that a small, highly compressed file can make us use.
import { ArchiveFault } from "./faults.ts";

const MEBIBYTE = 2 ** 20;

type Limit =
  "entries" | "name" | "allNames" | "unpacked" | "layers" | "descriptions" | "extendedHeader" | "trailer" | "inMemory";

const LIMITS: Record<Limit, readonly [most: number, reason: string]> = {
  entries: [1_000_000, "it has over 1,000,000 entries"],
  name: [4096, "it has a name of over 4,096 characters"],
  allNames: [128 * MEBIBYTE, "its names add up to over 128 Mi characters"],
  unpacked: [128 * 1024 * MEBIBYTE, "it unpacks to over 128 GiB"],
  layers: [1000, "it has over 1,000 layers"],
  descriptions: [64 * MEBIBYTE, "the JSON files of its images add up to over 64 MiB"],
  extendedHeader: [16 * MEBIBYTE, "it has a header of over 16 MiB"],
  trailer: [64 * MEBIBYTE, "it has over 64 MiB after its end marker"],
  inMemory: [1024 * MEBIBYTE, "it is no tar, and a zip of over 1 GiB must be given by its path"],
};

export function checkLimit(limit: Limit, amount: number): void {
  const [most, reason] = LIMITS[limit];
  if (amount > most) throw new ArchiveFault(reason, "TOO_LARGE");
}

/** Adds up what has a limit, over all the tars in one archive. */
export class Tally {
  readonly #totals = { entries: 0, allNames: 0, unpacked: 0, layers: 0, descriptions: 0 };

  get entries(): number {
    return this.#totals.entries;
  }

  add(limit: "entries" | "allNames" | "unpacked" | "layers" | "descriptions", amount: number): void {
    this.#totals[limit] += amount;
    checkLimit(limit, this.#totals[limit]);
  }

  /** `linkTarget` is the name that it links to, if it is a link. */
  addEntry(path: string, linkTarget = ""): void {
    this.add("entries", 1);
    checkLimit("name", Math.max(path.length, linkTarget.length));
    this.add("allNames", path.length + linkTarget.length);
  }
}
