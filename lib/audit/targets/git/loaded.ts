// The exports that `loadGit` loads.

export { adopt } from "../../config/init/adopt.ts";
export { GIT_RULES } from "./built-in-rules.ts";
export { compareIndex } from "./compare.ts";
export { findRepository, openRepository } from "./program/repository.ts";
