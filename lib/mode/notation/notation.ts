import { unexpected } from "../../flags/text/glyphs.ts";
import { checkChoice, checkText } from "../../internal/arguments.ts";
import { fail, raise, show } from "../../internal/quote.ts";
import { readExpression, runActions } from "../chmod/expression.ts";
import { fileType } from "../stat.ts";
import { formatListing, readListing } from "./listing.ts";

/** `rwsr-xr-x`, `4755`, `u=rwxs,g=rx,o=rx`, or `setuid | userRead | …`. */
export type ModeStyle = "listing" | "octal" | "symbolic" | "names";

export function checkStyle(style: unknown): ModeStyle {
  return checkChoice("style", style, ["listing", "octal", "symbolic", "names"]);
}

export function formatOctal(mode: number): string {
  return (mode & 0o7777).toString(8).padStart(4, "0");
}

export function formatSymbolic(mode: number): string {
  const listing = formatListing(mode & 0o777);
  return [..."ugo"]
    .map((who, index) => {
      const rights = listing.slice(3 * index, 3 * index + 3).replaceAll("-", "");
      return `${who}=${rights}${mode & (0o4000 >> index) ? "sst"[index] : ""}`;
    })
    .join();
}

/** The notation that text is in, or is nearest to, so that an error speaks of the right one. */
export function styleOf(text: string): ModeStyle {
  const body = text.trim();
  if (/^(?!0x)\d/i.test(body)) return "octal";
  if (/^\S?[-r][-w][-xsS]\S{3,}$/.test(body) && !/[,=]/.test(body)) return "listing";
  if (/^[ugoa]*[-+=]/.test(body)) return "symbolic";
  return /^\S?[-r][-w]/.test(body) ? "listing" : "names";
}

/** Reads an absolute mode. Names are left to `readNames`, the underlying definition's parser. */
export function readMode(text: string, style: ModeStyle | undefined, readNames: () => number): number {
  const body = checkText(text).trim();
  // Listings come by the thousand, so they do not wait for the notation to be worked out.
  const listed = readListing(body);
  if (typeof listed === "number" && (style === undefined || style === "listing")) return listed;

  const start = text.indexOf(body);
  const expect = (offset: number, expected: string): never => raise(unexpected("mode", text, start + offset, expected));
  const notation = style === undefined ? styleOf(text) : checkStyle(style);
  // No text at all is far more likely a missing setting than a wish for mode 0.
  if (!/[^\s|,;]/.test(body)) expect(0, "a mode such as 644, rw-r--r-- or u=rw,go=r");

  if (notation === "names") return readNames();
  if (notation === "listing") return expect(...(listed as [number, string]));
  if (notation === "octal") {
    const [whole = "", digits = ""] = /^(?:0o)?([0-7]*)/i.exec(body) as string[];
    if (!digits || whole !== body) expect(whole.length, "an octal digit, 0 to 7");
    const bits = Number.parseInt(digits, 8);
    // 0o160000 is how git lists a submodule.
    const isStatMode = bits <= 0xffff && (bits === 0o160000 || fileType(bits) !== "unknown");
    return bits <= 0o7777 || isStatMode ? bits & 0o7777 : expect(0, "at most 7777, or a whole st_mode such as 100644");
  }
  const actions = readExpression(text, start, start + body.length);
  if (!/^[ugoa]*=/.test(body)) {
    const message = `Cannot parse mode ${show(text)}: it must open with an = clause; to change a mode, use Mode.apply`;
    fail("INVALID_TEXT", message, text, start + body.search(/[^ugoa]/));
  }
  return runActions(actions, 0, false, 0);
}
