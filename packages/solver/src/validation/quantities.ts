import type { Finding } from "../catalog/entry";
import type { RiskModel } from "../model/risk-model";
import type { Problem } from "../problem";
import { grossObstacle } from "../process/rewrites/cede";
import { findQuantity, type Quantity } from "../quantities";

/** Each quantity's own checks. `net` is the problem's model net of reinsurance. */
export function checkQuantities(
  problem: Problem,
  net: RiskModel,
  quantities: readonly Quantity[],
): Finding[] {
  return quantities.flatMap((quantity, index) =>
    findingsOf(problem, net, quantity).map((finding) => ({
      ...finding,
      path: ["quantities", index, ...finding.path],
    })),
  );
}

function findingsOf(problem: Problem, net: RiskModel, quantity: Quantity): Finding[] {
  const entry = findQuantity(quantity.kind);
  const findings = entry.findings?.(entry.takesGross ? problem : { ...problem, model: net }, quantity) ?? [];
  const obstacle = entry.followsGross ? undefined : grossObstacle(net);
  if (!obstacle || findings.some(({ severity }) => severity === "error")) return findings;
  const message = `No method gives \`${quantity.kind}\` here, because ${obstacle}. \`ruin\` can be simulated up to a finite horizon.`;
  return [{ code: "method-not-applicable", severity: "error", message, path: [] }];
}
