import type { OwnersChange } from "../../internal/owners.ts";
import type { Difference } from "../result.ts";

/** A finding about a mode, with a change of owners added. `reasons` are those for that change, if any are to be shown. */
export function withOwners(finding: Difference, owners: OwnersChange, reasons: readonly string[]): Difference {
  // On Node, a spread makes objects that are several times slower to sort.
  if (reasons.length === 0) return Object.assign({}, finding, { owners });
  const forMode = finding.before === finding.after ? "" : (finding.reason ?? "");
  const reason = [forMode, ...reasons.filter((each) => !forMode.includes(each))].filter(Boolean).join("; ");
  return Object.assign({}, finding, { owners, reason });
}
