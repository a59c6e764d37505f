// What lib/mode offers to the other folders.
export type { Input } from "../flags/index.ts";
export {
  EXECUTE_BITS,
  executeOfReaders,
  executeOfWriters,
  GROUP_AND_OTHERS_BITS,
  isCommonMode,
  MODE_BITS,
  OTHERS_BITS,
  OTHERS_READ,
  OTHERS_WRITE,
  OWNER_EXECUTE,
  OWNER_READ,
  READ_BITS,
  RIGHTS_BITS,
  SET_ID_BITS,
  SETGID_BIT,
  SPECIAL_BITS,
  STICKY_BIT,
  TYPE_BITS,
  WRITE_BITS,
} from "./bits.ts";
export { type Action, ignoresModeOfFiles, needsUmask, runActions } from "./chmod/actions.ts";
export { type ApplyContext, checkUmask, readChange, readUnambiguous, USUAL_UMASK } from "./chmod/apply.ts";
export { readExpression } from "./chmod/expression.ts";
export { modeCore } from "./core.ts";
export { describeModeIssue, modeError } from "./issues.ts";
export { Mode, type NotDecimal } from "./mode.ts";
export { formatListing, readListing } from "./notation/listing.ts";
export { formatOctal } from "./notation/octal.ts";
export { decimalSlipIn, typeIn } from "./notation/typed.ts";
export type { ModeParts } from "./parts.ts";
export { Rights, Special } from "./parts.ts";
export { modeSchema } from "./schema.ts";
export { bitsOfType, type FileType, fileType } from "./stat.ts";
