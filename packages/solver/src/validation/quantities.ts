import type { Finding } from "../catalog/entry";
import type { NetProblem } from "../problem";
import type { Feature } from "../process/features";
import { findQuantity, type Quantity } from "../quantities";
import { refusalBy } from "../quantities/quantity";

/** Whether each quantity takes the process, and then its own checks. */
export function checkQuantities(
  problem: NetProblem,
  quantities: readonly Quantity[],
  features: readonly Feature[],
): Finding[] {
  return quantities.flatMap((quantity, index) => {
    const entry = findQuantity(quantity.kind);
    const refused = refusalBy(entry, problem, features);
    const findings = refused ? [refused] : (entry.findings?.(problem, quantity) ?? []);
    return findings.map((finding) => ({ ...finding, path: ["quantities", index, ...finding.path] }));
  });
}
