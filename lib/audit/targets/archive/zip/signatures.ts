// The signatures that cover a zip's directory, and so its modes. That of a jar covers only the files' content.
import type { ArchiveEntry } from "../entries.ts";
import type { Seekable } from "../read/source.ts";
import { SIGNED_DIRECTORY } from "./directory.ts";

/** Ends the block that Android's apksigner puts just before the directory. */
const APK_MARK = "APK Sig Block 42";

/** The entries in which NuGet and Windows keep a signature. */
const SIGNATURE_FILES = [".signature.p7s", "AppxSignature.p7x"];

/** How a signature in the comment or after the end starts: PGP's armour, and the identifier of PKCS #7's signed data. */
const MARKS_AT_END = ["-----BEGIN PGP SIGNATURE", "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02"];

/** More than can follow a directory. */
const MOST_AT_END = 2 ** 18;

/** Says which signature the zip has, if any. Its directory lies from `start` to `end`. */
export function findSignature(
  file: Seekable,
  entries: readonly ArchiveEntry[],
  start: number,
  end: number,
): string | undefined {
  const before = file.read(Math.max(0, start - APK_MARK.length), APK_MARK.length).toString("latin1");
  if (before === APK_MARK) return "it has an APK signature, which a fix would break";
  const signed = entries.find(({ path }) => SIGNATURE_FILES.includes(path));
  if (signed) return `it has the signature ${signed.path}, which a fix would break`;
  const after = file.read(end, MOST_AT_END).toString("latin1");
  const isSigned = after.startsWith(SIGNED_DIRECTORY) || MARKS_AT_END.some((mark) => after.includes(mark));
  return isSigned ? "it has a signature at its end, which a fix would break" : undefined;
}
