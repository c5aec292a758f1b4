import type { Finding } from "../catalog/entry";
import { limitError, methodError, under } from "../catalog/findings";
import { checkCover } from "../checks/cover";
import { checkExtremeDependence } from "../checks/extreme-dependence";
import { checkInfiniteMean } from "../checks/infinite-mean";
import { checkPremiumDecreasing, SCHEDULE_PATH } from "../checks/premium-decreasing";
import { checkProcess } from "../checks/process-checks";
import {
  checkPricedYears,
  checkProfitUnderCovers,
  pricedReach,
  withLeastCosts,
} from "../checks/yearly-covers";
import type { RiskModel } from "../model/risk-model";
import { checkStepOf, checkCount, MOST_CHECKS } from "../model/ruin-check";
import { formatNumber } from "../numerics/format";
import { lazy } from "../numerics/lazy";
import type { Problem } from "../problem";
import { NO_CLAIMS } from "../process/claim-stream";
import { netOf, retainedOf } from "../process/compile";
import { exposedLinesOf } from "../process/covers";
import { featuresOf } from "../process/features";
import { refusal } from "../process/forms";
import type { NetModel } from "../process/process";
import { CEDING_TAKES } from "../process/rewrites/cede";
import { findQuantity, needFunds, type Quantity } from "../quantities";
import { dearestCover } from "../quantities/least-loading";
import { refusalBy } from "../quantities/quantity";
import { withoutPremium } from "../quantities/total-claims";
import { checkLines } from "./lines";
import { checkMethodApplies } from "./method-not-applicable";
import { checkProgrammes } from "./programmes";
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
  return findings.some(isError) ? findings : checkWithValidSettings(problem, quantities, findings);
}

/** The stages after the first, which adds its `findings`. */
export function checkWithValidSettings(
  problem: ProblemToCheck,
  quantities: readonly Quantity[],
  findings: Finding[] = [],
): Finding[] {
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
  const isPriced = needFunds(quantities);
  const reach = pricedReach(model, horizon);
  const priced = lazy(() => withLeastCosts(model));
  const stages = [
    () => [
      ...checkNumberOfChecks(problem),
      ...checkProgrammes(model),
      ...checkLines(model, (line) => [...checkExtremeDependence(line), ...checkTimeVariation(line, reach)]),
    ],
    () =>
      checkLines(model, (line) => [
        ...checkPremiumDecreasing(line, horizon),
        ...checkInfiniteMean(isPriced && !line.pricedOn ? line : exposedOf(line), horizon),
      ]),
    () => checkPricedYears(model, horizon),
    () => (isPriced ? checkCover(priced(), horizon) : []),
  ];
  for (const stage of stages) {
    findings.push(...stage());
    if (findings.some(isError)) return findings;
  }

  const net = isPriced ? netOf(priced(), problem) : retainedOf(model, problem.method);
  const isReinsured = dearestCover(model) !== undefined;
  const features = featuresOf(net, horizon ?? Infinity, problem.ruinWhen);
  const unceded = isReinsured && refusal(CEDING_TAKES, features);
  if (unceded) {
    const message = `The model cannot be reinsured, because ${unceded}.`;
    return [...findings, methodError(["model", "reinsurance"], message)];
  }
  const warnings = isPriced
    ? [
        ...checkProcess(net, features, horizon, isReinsured),
        ...(net.covers ? checkProfitUnderCovers(model) : []),
      ]
    : [];
  // A company may have no setting of its own to point at.
  const isOfLines = ({ path }: Finding): boolean => !!model.lines && !model[path[1] as keyof RiskModel];
  findings.push(
    ...warnings.map((warning) => (isOfLines(warning) ? { ...warning, path: ["model", "lines"] } : warning)),
  );
  if (horizon === undefined) return findings;
  const netProblem = { ...problem, horizon, model: net };
  const ofQuantities = quantities.map((quantity, index) => {
    const entry = findQuantity(quantity.kind);
    const refused = entry.isOfTotal
      ? refusalBy(entry, withoutPremium(netProblem))
      : refusalBy(entry, netProblem, features);
    return under(
      ["quantities", index],
      refused ? [refused] : (entry.findings?.(netProblem, quantity, model) ?? []),
    );
  });
  // Of a quantity that is refused, there is no need to add that no method applies.
  const open = quantities.filter((_, index) => !ofQuantities[index].some(isError));
  const needsMethod = open.length > 0 || quantities.length === 0;
  return [...findings, ...ofQuantities.flat(), ...(needsMethod ? checkMethodApplies(netProblem, open) : [])];
}

/** A line's retained claims, or none if a cover takes their tail. */
function exposedOf(line: RiskModel): NetModel {
  const retained = retainedOf(line);
  return exposedLinesOf(retained).length > 0 ? retained : { ...retained, ...NO_CLAIMS };
}

function checkNumberOfChecks({ horizon = 0, ruinCheck }: ProblemToCheck): Finding[] {
  const step = checkStepOf({ ruinCheck });
  if (step === undefined || horizon === Infinity || checkCount(step, horizon) <= MOST_CHECKS) return [];
  const message =
    `A step of ${formatNumber(step)} makes ${formatNumber(checkCount(step, horizon))} checks up to the horizon of ${formatNumber(horizon)}, ` +
    `and the limit is ${MOST_CHECKS.toLocaleString("en")}. Take a longer step, or \`ruin_check = always\`.`;
  return [limitError(["ruinCheck"], message)];
}

/** Of the errors in a problem with valid settings, only a function of time that breaks its rules is a wrong value. */
function markUnanswerable(finding: Finding): Finding {
  const { code, path } = finding;
  const isWrongValue =
    code === "parameter-range" || (code === "premium-decreasing" && path.at(-1) === SCHEDULE_PATH.at(-1));
  return isError(finding) && !isWrongValue ? { ...finding, unanswerable: true } : finding;
}

export function isError({ severity }: Finding): boolean {
  return severity === "error";
}
