// Putting what a caller gave into a message.

/** An object's keys, but not its values, which may be secret; or a list's first items. */
function shapeOf(value: object): string {
  if (Array.isArray(value)) {
    const items = value.slice(0, 30).map((item) => (Object(item) === item ? "…" : show(item)));
    return `[${items.join(", ")}]`;
  }
  const tag = Object.prototype.toString.call(value);
  if (tag !== "[object Object]") return tag;
  const keys = Object.keys(value).slice(0, 30);
  return keys.length > 0 ? `{ ${keys.join(", ")} }` : "{}";
}

/** Any value, made fit for a message: short, and with nothing that could drive a terminal. */
export function show(value: unknown): string {
  const suffix = typeof value === "bigint" ? "n" : "";
  const whole = Object(value) === value ? shapeOf(value as object) : String(value) + suffix;
  const part = whole.length > 60 ? `${whole.slice(0, 60)}…` : whole;
  return printable(typeof value === "string" ? JSON.stringify(part) : part);
}

/** As {@linkcode show}, for a reader who sent JSON and may know no JavaScript. */
export function showKind(value: unknown): string {
  if (Object(value) !== value) return value === undefined ? "nothing" : show(value);
  return Array.isArray(value) ? "a list" : "an object";
}

/** The first few of `values`, for a message that lists the choices. */
export function showSome(values: readonly unknown[]): string {
  return values.slice(0, 8).map(show).join(", ") + (values.length > 8 ? ", …" : "");
}

/** `text` with the control characters escaped, and those that hide or reorder text. */
export function printable(text: string): string {
  return text.replace(
    /[^ -~\xa0-\u061b\u061d-\u200a\u2010-\u2027\u202f-\u205f\u2070-\ufefe\uff00-\uffff]/g,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

/** Bits as `0x40`. */
export function hex(bits: number | bigint): string {
  return `0x${bits.toString(16)}`;
}

/** "Role flag", or "flag" for something with no name. */
export function noun(owner: string, thing: string): string {
  return `${printable(owner)} ${thing}`.trim();
}
