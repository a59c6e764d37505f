// The names of flags, as text in MySQL and MariaDB.
import { type NameNotation, PLAIN_CHARACTERS, WHITE_SPACE } from "./dialect.ts";

const ALL_PLAIN = new RegExp(`^[${PLAIN_CHARACTERS}]*$`);

function quote(text: string): string {
  if (ALL_PLAIN.test(text)) return `_utf8mb4'${text}'`;
  const digits = Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, "0"));
  return `_utf8mb4 X'${digits.join("")}'`;
}

/** A table with a row for each item of a JSON array. Both the table and its one column are called `name`. */
function itemsOf(array: string, name: string): string {
  return `JSON_TABLE(${array}, '$[*]' COLUMNS (${name} longtext CHARACTER SET utf8mb4 PATH '$' ERROR ON ERROR)) ${name}`;
}

export const mysqlNames: NameNotation = {
  quote,
  // Without CONVERT, the result could not be compared with a literal in another collation.
  concat: (parts) => `CONVERT(CONCAT(${parts.join(", ")}) USING utf8mb4)`,
  toRows(list) {
    // The list, as a table of one row. A plain subquery will not do, since in MariaDB it cannot see the outer query.
    const given = itemsOf(`JSON_ARRAY(COALESCE(CONVERT(${list} USING utf8mb4), ''))`, "given_names");
    const isArray = "CASE WHEN JSON_VALID(given_names) THEN JSON_TYPE(given_names) = 'ARRAY' END";
    const split = `CONCAT('[', REPLACE(JSON_QUOTE(given_names), ',', '","'), ']')`;
    const items = itemsOf(`CASE WHEN ${isArray} THEN given_names ELSE ${split} END`, "given_name");
    // TRIM takes only spaces, and a regular expression would take quadratic time over a long run of them.
    const spaced = [...WHITE_SPACE.replace(" ", "")].reduce(
      (text, space) => `REPLACE(${text}, ${quote(space)}, ' ')`,
      "given_name",
    );
    return {
      // RAND turns off MariaDB's cache of subqueries, which ignores case and would give "E" the answer for "e".
      from: `${given}, ${items} WHERE RAND() < 1`,
      name: `CAST(TRIM(${spaced}) AS BINARY)`,
      // An expression cannot raise an error, but the one for an overflow quotes the expression.
      refusal: "~0 + LENGTH('not the name of a flag')",
    };
  },
};
