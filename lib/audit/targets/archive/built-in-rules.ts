import type { RulesConfig } from "../../../rules/index.ts";

/** For an archive with no rules file. They suit a package, which any user may install, and not the image of a system. */
export const ARCHIVE_RULES: RulesConfig = {
  rules: [{ mode: "a+rX,go-w" }, { content: ["script", "executable"], mode: "a+x" }],
};
