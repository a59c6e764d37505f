import type { OwnersChange } from "../../internal/owners.ts";
import type { Difference } from "../result.ts";

/** A finding about a mode, with a change of owners added. `reasons` are those for that change, if any are to be shown. */
export function withOwners(finding: Difference, owners: OwnersChange, reasons: readonly string[]): Difference {
  if (reasons.length === 0) return { ...finding, owners };
  const forMode = finding.before === finding.after ? "" : (finding.reason ?? "");
  const reason = [forMode, ...reasons.filter((each) => !forMode.includes(each))].filter(Boolean).join("; ");
  return { ...finding, owners, reason };
}
