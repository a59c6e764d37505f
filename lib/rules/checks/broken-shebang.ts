import { EXECUTE_BITS } from "../../mode/index.ts";
import type { FileContent } from "../content/kinds.ts";
import type { Check } from "./check.ts";

const FAULTS: Partial<Record<FileContent, string>> = {
  "script-with-cr": "its #! line ends in a carriage return",
  "script-after-bom": "a byte order mark comes before its #! line",
};

/** A script that the system cannot start, whatever its mode. */
export const brokenShebang: Check = {
  name: "broken-shebang",
  settings: ["git", "package", "system"],
  readsContent: () => true,
  asksPurpose: ({ content = "other" }) => content in FAULTS,
  find(subject, mode, { purposeOf }) {
    const reason = subject.content && FAULTS[subject.content];
    if (!reason) return undefined;
    return mode & EXECUTE_BITS || purposeOf(subject)?.verdict !== "doubtful" ? { reason } : undefined;
  },
};
