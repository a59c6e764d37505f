// The names of flags, as text in SQLite.
import { chain } from "../arithmetic/arithmetic.ts";
import { type NameNotation, PLAIN_CHARACTERS, WHITE_SPACE } from "./dialect.ts";

const PLAIN_RUN_OR_OTHER = new RegExp(`([${PLAIN_CHARACTERS}]+)|.`, "gsu");

function quote(text: string): string {
  const parts = Array.from(text.matchAll(PLAIN_RUN_OR_OTHER), ([part, plain]) =>
    plain ? `'${plain}'` : `char(${part.codePointAt(0)})`,
  );
  return chain(parts, "||") || "''";
}

export const sqliteNames: NameNotation = {
  quote,
  concat: (parts) => chain(parts, "||"),
  toRows(list) {
    // In a subquery of its own, so that a column named `value` or `key` is not taken for one of json_each's.
    const given = `(SELECT COALESCE(CAST(${list} AS text), '') AS list) given`;
    const isArray = `ltrim(given.list, ${quote(WHITE_SPACE)}) LIKE '[%' AND json_valid(given.list)`;
    const split = `'[' || replace(json_quote(given.list), ',', '","') || ']'`;
    return {
      from: `${given}, json_each(CASE WHEN ${isArray} THEN given.list ELSE ${split} END) item`,
      name: `trim(item.value, ${quote(WHITE_SPACE)})`,
      // Outside a trigger SQLite cannot raise an error, but its error for a bad JSON path quotes the path.
      refusal: "json_extract('{}', 'not the name of a flag: ' || quote(item.value))",
    };
  },
};
