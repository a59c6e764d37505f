// What `loadArchive` gives.

export { ARCHIVE_RULES } from "./built-in-rules.ts";
export { compareArchive } from "./compare.ts";
