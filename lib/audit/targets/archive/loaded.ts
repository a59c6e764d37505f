// The exports that `loadArchive` loads.

export { ARCHIVE_RULES } from "./built-in-rules.ts";
export { compareArchive } from "./compare.ts";
