import type { RulesConfig } from "../../../rules/index.ts";

/** For a repository with no rules file. Libraries are left alone: some systems want them executable, and others do not. */
export const GIT_RULES: RulesConfig = {
  rules: [
    { content: ["script", "executable"], mode: "a+x" },
    { content: "other", mode: "a-x" },
  ],
};
