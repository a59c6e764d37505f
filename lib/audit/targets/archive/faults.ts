// Why an archive is refused as a whole.

/**
 * Thrown for an archive that is refused. Its message completes "Cannot read app.tgz: …". `read/open.ts` adds that start,
 * and makes it a `ModebitsError`.
 */
export class ArchiveFault extends Error {
  readonly code: "INVALID_ARCHIVE" | "TOO_LARGE" | "UNSUPPORTED";

  constructor(reason: string, code: ArchiveFault["code"] = "INVALID_ARCHIVE") {
    super(reason);
    this.code = code;
  }
}

export function damaged(detail: string): ArchiveFault {
  return new ArchiveFault(`it is damaged: ${detail}`);
}

export function cutShort(detail: string): ArchiveFault {
  return new ArchiveFault(`it is cut short: ${detail}`);
}

export function compressedDataCutShort(): ArchiveFault {
  return cutShort("its compressed data stops before the end");
}

export function compressedDataDamaged(complaint: string): ArchiveFault {
  return damaged(`its compressed data is not valid (${complaint})`);
}
