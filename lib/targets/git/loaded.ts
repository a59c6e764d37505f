// The exports that `loadGit` loads.

export { adopt } from "./adopt/adopt.ts";
export { GIT_RULES } from "./built-in-rules.ts";
export { compareIndex } from "./compare.ts";
export { findRepository, openRepository } from "./program/repository.ts";
