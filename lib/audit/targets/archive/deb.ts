// A Debian package. It is an ar archive, in which one tar has the files to install. deb(5) describes it.
import type { Buffer } from "node:buffer";
import type { ArchiveEntry, Listing } from "./entries.ts";
import { cutShort, damaged } from "./faults.ts";
import type { Source } from "./read/source.ts";
import { type ListOptions, type Reading, readAgainIfMissed } from "./reading.ts";
import { listTar } from "./tar/list.ts";
import { openInnerTar } from "./tar/packings.ts";
import { StreamReader } from "./tar/stream-reader.ts";

const AR_START = "!<arch>\n";
export const DEB_START: string = `${AR_START}debian-binary`;

/** Each member's header has its name, then its time, owners and mode, and then its size. */
const HEADER = /^([^ /]+)[ /].*(?<=^.{48})(\d+) *`\n$/;
const HEADER_LENGTH = 60;

function readHeader(header: Buffer, position: number): { readonly name: string; readonly size: number } {
  if (header.length < HEADER_LENGTH) throw cutShort("the package stops in the middle of a header");
  const [, name, size] = HEADER.exec(header.toString("latin1")) ?? [];
  if (name === undefined) throw damaged(`the header at byte ${position - HEADER_LENGTH} of the package is not valid`);
  return { name, size: Number(size) };
}

async function readPackage(source: Source, reading: Reading): Promise<ArchiveEntry[]> {
  const reader = new StreamReader(source.chunks(), () => cutShort("the package stops before the end of its data"));
  let files: ArchiveEntry[] | undefined;
  try {
    await reader.skip(AR_START.length);
    for (
      let header = await reader.takeUpTo(HEADER_LENGTH);
      header.length > 0;
      header = await reader.takeUpTo(HEADER_LENGTH)
    ) {
      const { name, size } = readHeader(header, reader.position);
      const list = (): Promise<ArchiveEntry[]> =>
        reader.lend(size, (bytes) => listTar(openInnerTar(bytes), reading, { name, isCompressed: true }));
      // dpkg sets the modes of the control files itself. They are read only to find damage.
      if (name.startsWith("control.tar")) await list();
      else if (!name.startsWith("data.tar")) await reader.skip(size);
      else if (files) throw damaged("it has data.tar twice, as when two packages are joined");
      else files = await list();
      await reader.takeUpTo(size % 2);
    }
  } finally {
    await reader.close();
  }
  if (!files) throw cutShort("the package has no data.tar");
  return files;
}

export async function listDeb(source: Source, options: ListOptions): Promise<Listing> {
  const entries = await readAgainIfMissed(source, options, (reading) => readPackage(source, reading));
  return { kind: "deb", contents: [{ entries }] };
}
