import type { Finding } from "../catalog/entry";
import { limitError, methodError, under } from "../catalog/findings";
import { checkCover } from "../checks/cover";
import { checkExtremeDependence } from "../checks/extreme-dependence";
import { checkInfiniteMean } from "../checks/infinite-mean";
import { checkPremiumDecreasing, SCHEDULE_PATH } from "../checks/premium-decreasing";
import { checkProcess } from "../checks/process-checks";
import { treatyOf } from "../model/reinsurance";
import type { Problem } from "../problem";
import { featuresOf } from "../process/features";
import { refusal } from "../process/forms";
import { CEDING_TAKES, netOf } from "../process/rewrites/cede";
import { findQuantity, type Quantity } from "../quantities";
import { refusalBy } from "../quantities/quantity";
import { checkMethodApplies } from "./method-not-applicable";
import { checkSettings } from "./settings";
import { checkTimeVariation } from "./time-variation";

export { checkSpec } from "./values";

/** A model that no scenario uses has no horizon. */
export type ProblemToCheck = Omit<Problem, "horizon"> & { readonly horizon?: number };

/**
 * All that is wrong or doubtful in a problem, whatever data is passed. Paths start at the problem,
 * and a quantity's at `["quantities", index]`. Each stage relies on there being no error in those before it.
 */
export function checkProblem(problem: ProblemToCheck, quantities: readonly Quantity[] = []): Finding[] {
  const findings = checkSettings(problem, quantities);
  if (findings.some(isError)) return findings;
  try {
    return checkMeaning(problem, quantities, findings).map(markUnanswerable);
  } catch (error) {
    // The numerical routines throw these where a number has left the range of a double.
    if (!(error instanceof RangeError)) throw error;
    const message =
      "The numbers of this model are too extreme to compute with. Look for a tiny or huge parameter.";
    return [...findings, { ...limitError(["model"], message), unanswerable: true }];
  }
}

/** Adds to the findings of a problem whose settings are each valid. */
function checkMeaning(
  problem: ProblemToCheck,
  quantities: readonly Quantity[],
  findings: Finding[],
): Finding[] {
  const { model, horizon } = problem;
  findings.push(...checkExtremeDependence(model), ...checkTimeVariation(model, horizon));
  if (findings.some(isError)) return findings;

  findings.push(...checkPremiumDecreasing(model, horizon), ...checkInfiniteMean(model, horizon));
  if (findings.some(isError)) return findings;

  findings.push(...checkCover(model, horizon));
  if (findings.some(isError)) return findings;

  const [net, isReinsured] = [netOf(model), treatyOf(model) !== undefined];
  const features = featuresOf(net, horizon ?? Infinity, problem.ruinWhen);
  const unceded = isReinsured && refusal(CEDING_TAKES, features);
  if (unceded) {
    const message = `The model cannot be reinsured, because ${unceded}.`;
    return [...findings, methodError(["model", "reinsurance"], message)];
  }
  findings.push(...checkProcess(net, features, horizon, isReinsured));
  if (horizon === undefined) return findings;
  const netProblem = { ...problem, horizon, model: net };
  const ofQuantities = quantities.map((quantity, index) => {
    const entry = findQuantity(quantity.kind);
    const refused = refusalBy(entry, netProblem, features);
    return under(["quantities", index], refused ? [refused] : (entry.findings?.(netProblem, quantity) ?? []));
  });
  // Of a quantity that is refused, there is no need to add that no method applies.
  const open = quantities.filter((_, index) => !ofQuantities[index].some(isError));
  const needsMethod = open.length > 0 || quantities.length === 0;
  return [...findings, ...ofQuantities.flat(), ...(needsMethod ? checkMethodApplies(netProblem, open) : [])];
}

/** Of the errors in a problem with valid settings, only a function of time that breaks its rules is a wrong value. */
function markUnanswerable(finding: Finding): Finding {
  const { code, path } = finding;
  const isWrongValue =
    code === "parameter-range" || (code === "premium-decreasing" && path === SCHEDULE_PATH);
  return isError(finding) && !isWrongValue ? { ...finding, unanswerable: true } : finding;
}

function isError({ severity }: Finding): boolean {
  return severity === "error";
}
