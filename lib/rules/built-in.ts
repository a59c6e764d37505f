// The rules for a job that is given none.
import type { RulesConfig } from "./config/types.ts";

/** Libraries are left alone: some systems want them executable, and others do not. */
export const GIT_RULES: RulesConfig = {
  rules: [
    { content: ["script", "executable"], mode: "a+x" },
    { content: "other", mode: "a-x" },
  ],
};

/** They suit a package, which any user may install, and not the image of a system. */
export const ARCHIVE_RULES: RulesConfig = {
  rules: [{ mode: "a+rX,go-w" }, { content: ["script", "executable"], mode: "a+x" }],
};

/** A live tree may rely on any mode. So what these find is reported as a problem, and is never repaired. */
export const DISK_RULES: RulesConfig = {
  exclude: [".git", "node_modules"],
  rules: [
    { content: ["script", "executable"], mode: "u+x" },
    { content: "other", mode: "a-x" },
  ],
};
