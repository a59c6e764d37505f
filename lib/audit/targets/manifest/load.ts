// From what a caller gives to a manifest that has been read.

import { loadBuiltin, type PathInput, readBounded, toPath } from "../../../fs/index.ts";
import { checkCount } from "../../../internal/arguments.ts";
import { fail } from "../../../internal/error.ts";
import { show } from "../../../internal/quote.ts";
import { decodeSaved } from "../../saved-text.ts";
import { MANIFEST_MEBIBYTES } from "./limits.ts";
import { type Manifest, readManifest } from "./read.ts";

function failTooLarge(saved: unknown): never {
  fail("TOO_LARGE", `The manifest is over ${MANIFEST_MEBIBYTES} MiB`, saved);
}

/** Arch Linux's packages, for one, have their manifests gzipped. */
function gunzip(saved: Uint8Array): Uint8Array {
  try {
    const { gunzipSync } = loadBuiltin<typeof import("node:zlib")>("node:zlib");
    return gunzipSync(saved, { maxOutputLength: MANIFEST_MEBIBYTES << 20 });
  } catch (error) {
    const { code, message } = Object(error);
    if (code === "ERR_BUFFER_TOO_LARGE") failTooLarge(saved);
    if (!/^Z_/.test(code)) throw error;
    fail("INVALID_MANIFEST", `Cannot read the manifest: it is gzipped, and cut short or damaged (${message})`, saved);
  }
}

function toText(saved: string | Uint8Array): string {
  if (typeof saved === "string") return saved.replace(/^\ufeff/, "");
  const isGzipped = saved[0] === 0x1f && saved[1] === 0x8b;
  return decodeSaved(isGzipped ? gunzip(saved) : saved, "the manifest", "INVALID_MANIFEST");
}

export function parseManifest(saved: unknown, readsOwners: boolean): Manifest {
  if (typeof saved !== "string" && !(saved instanceof Uint8Array)) {
    fail("INVALID_INPUT", `Expected a manifest as text or bytes, not ${show(saved)}`, saved);
  }
  if (saved.length > MANIFEST_MEBIBYTES << 20) failTooLarge(saved);
  const manifest = readManifest(toText(saved), readsOwners);
  if ("entries" in manifest) return manifest;
  fail("INVALID_MANIFEST", `Cannot read the manifest: line ${manifest.line}: ${manifest.message}`, saved);
}

/**
 * Reads a manifest's file for `restoreModes`, synchronously. `"-"` is standard input. It stops with `TOO_LARGE` at the
 * size that a restore would refuse, so an endless pipe cannot fill the memory.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { writeFileSync } from "node:fs";
 * import { loadManifest, restoreModes } from "modebits/rules";
 *
 * writeFileSync("modes.mtree", "./gone mode=0644\n");
 * assert.deepEqual((await restoreModes(".", loadManifest("modes.mtree"))).missing, ["gone"]);
 * ```
 */
export function loadManifest(file: PathInput): Uint8Array {
  checkCount(arguments, 1);
  return readBounded(file === "-" ? 0 : toPath(file), MANIFEST_MEBIBYTES);
}
