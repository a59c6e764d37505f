// What text says about a file besides its mode.
import { isCommonMode, MODE_BITS, TYPE_BITS } from "../bits.ts";
import { type FileType, fileType, typeOfLetter } from "../stat.ts";
import { tidyListing, typeLetterOf } from "./listing.ts";
import { styleOf, unwrap } from "./notation.ts";
import { formatOctal, GITLINK, readOctal } from "./octal.ts";

/** The type of file that a mode's text names, as `drwxr-xr-x` and `120000` do. */
export function typeIn(text: string): FileType | "submodule" | undefined {
  const body = unwrap(text);
  if (styleOf(body) === "listing") {
    const letter = typeLetterOf(tidyListing(body));
    return letter ? typeOfLetter(letter) : undefined;
  }
  const bits = readOctal(body);
  if (typeof bits !== "number" || !(bits & TYPE_BITS)) return undefined;
  return bits === GITLINK ? "submodule" : fileType(bits);
}

/** Read-only modes. With the common modes, these are the ones that `decimalSlipIn` recognises. */
const READ_ONLY_MODES = ["400", "440", "444", "500", "550", "555"];

/** For digits that look like a mix-up of decimal and octal, a sentence that says so. */
export function decimalSlipIn(text: string): string | undefined {
  const digits = unwrap(text);
  if (!/^[1-9]\d{2,4}$/.test(digits)) return undefined;
  const decimal = Number(digits);
  const octal = (decimal & MODE_BITS).toString(8);
  const isMode = decimal <= MODE_BITS || (decimal <= 0xffff && ["file", "directory"].includes(fileType(decimal)));
  if (isMode && (isCommonMode(octal) || READ_ONLY_MODES.includes(octal))) {
    return `${digits} in decimal is ${decimal > MODE_BITS ? `0${decimal.toString(8)}` : formatOctal(decimal)}`;
  }
  const meant = /[89]/.test(digits) ? "" : `${Number.parseInt(digits, 8)}`;
  return isCommonMode(meant) ? `${digits} is what ${meant} in decimal gives: 0o${meant} was likely meant` : undefined;
}
