// The names of flags, as text in PostgreSQL.
import { chain } from "../arithmetic/arithmetic.ts";
import { type NameNotation, PLAIN_CHARACTERS, WHITE_SPACE } from "./dialect.ts";

const NOT_PLAIN = new RegExp(`[^${PLAIN_CHARACTERS}]`, "g");

function quote(text: string): string {
  // A surrogate pair gets two escapes, which PostgreSQL joins again.
  const escaped = text.replace(NOT_PLAIN, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return escaped === text ? `'${text}'` : `E'${escaped}'`;
}

export const postgresNames: NameNotation = {
  quote,
  concat: (parts) => chain(parts, "||"),
  toRows(list) {
    // `to_jsonb` takes text, JSON and arrays alike. COALESCE gives a type to a literal or a parameter.
    const given = `(SELECT to_jsonb(COALESCE(${list})) AS list) given`;
    const text = "(given.list #>> '{}')";
    // Text that starts with [" or [] is JSON, and any other text is split at its commas.
    const array = `CASE WHEN jsonb_typeof(given.list) <> 'string' THEN given.list WHEN ${text} ~ '^[[:space:]]*[[][[:space:]]*[]"]' THEN CAST(${text} AS jsonb) ELSE to_jsonb(string_to_array(${text}, ',')) END`;
    return {
      from: `${given}, jsonb_array_elements_text(${array}) item (name)`,
      name: `btrim(item.name, ${quote(WHITE_SPACE)})`,
      // The error of a failed cast quotes its text.
      refusal: "CAST('not the name of a flag: ' || quote_nullable(item.name) AS boolean)",
    };
  },
};
