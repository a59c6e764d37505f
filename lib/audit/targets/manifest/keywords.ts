// The `key=value` words after a name in a manifest.
import { show } from "../../../internal/quote.ts";
import { readExpression, runActions, USUAL_UMASK } from "../../../mode/index.ts";
import { MTREE_TYPES } from "./names.ts";

/** Only those that bear on a restore. One that stands alone has the value "". */
export type Keywords = ReadonlyMap<string, string>;

const ALONE = /^(ignore|nochange|optional)$/;
const USED = /^(type|mode|[gu]id|[gu]name)$/;
/** The keywords that have nothing to do with a mode or an owner, and are passed over. */
const UNUSED =
  /^(cksum|contents?|device|flags|inode|link|nlink|resdevice|size|tags|time|(md5|rmd160|ripemd160|sha1|sha256|sha384|sha512)(digest)?)$/;

/** As for mtree, a symbolic mode starts from no rights at all. `undefined` if it is no mode. */
export function readMode(value: string, isDirectory: boolean): number | undefined {
  if (/^\d*$/.test(value)) return /^0*[0-7]{1,4}$/.test(value) ? Number.parseInt(value, 8) : undefined;
  const actions = readExpression(value);
  return Array.isArray(actions) ? runActions(actions, 0, isDirectory, USUAL_UMASK) : undefined;
}

/** The keywords in `words`, or what is wrong with one. A key that mtree does not have goes to `onUnknown`. */
export function readKeywords(words: readonly string[], onUnknown: (key: string) => void): Keywords | string {
  const keywords = new Map<string, string>();
  for (const word of words) {
    const [, key = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(word) as string[];
    // A word with no `=` is most likely the rest of a name that has a space in it. It is refused, since the first part
    // of that name could be another file.
    if (value === undefined && !ALONE.test(key)) return `${show(word)} is no keyword of mtree`;
    if (key === "mode" && readMode(value ?? "", false) === undefined) return `${show(word)} is no mode`;
    if (key === "type" && !Object.hasOwn(MTREE_TYPES, value ?? "")) return `${show(word)} is no type of file`;
    if (value === undefined || USED.test(key)) keywords.set(key, value ?? "");
    // A key with a dot is some tool's own, such as go-mtree's `xattr.user.tag`, and no slip.
    else if (!UNUSED.test(key) && !key.includes(".")) onUnknown(key);
  }
  return keywords;
}
