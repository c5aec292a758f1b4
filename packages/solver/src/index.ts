export { DEFAULT_AMOUNT_RELATIVE } from "./answers/accuracy";
export { noValue, type Answer, type ErrorKind } from "./answers/answer";
export { CATALOG, entryFor } from "./validation/catalog";
export * from "./catalog/entry";
export { MODEL_SETTINGS, PROBLEM_SETTINGS, type Setting } from "./model/settings";
export { SETTINGS_OF_A_LINE } from "./validation/settings";
export { headingOfLine } from "./validation/lines";
export { checkValue } from "./validation/values";
export { checkProblem, checkSpec } from "./validation";
export type { MethodSpec } from "./methods";
export type { Round, Steps, Task } from "./answers/steps";
export type { SurplusFan, SurplusPath } from "./engines/paths/surplus-paths";
export { hasPremium, lineAlone, netPremiumBy, unitOfTotal, withoutSharedCovers } from "./quantities/accounts";
export {
  chancesOfLayer,
  programmesOf,
  type ChancesOfLayer,
  type PlacedProgramme,
} from "./quantities/covers/chances";
export { evidenceTasks, lossPlotsTask, type FamilyEvidence, type LossPlots } from "./quantities/fit-evidence";
export { surplusPathsTask } from "./quantities/surplus-paths";
export { areYearly, plainArrivals, type AfterClaim, type Arrivals } from "./model/arrivals";
export { claimsAt, streamsOf } from "./process/claim-stream";
export { isIndependent, associationOf, type Dependence } from "./laws/dependence";
export { lawOf, type Distribution, type Fit } from "./laws/distributions";
export { steadyClaimsRate } from "./process/expected-claims";
export { writeDistribution, type Fitted } from "./laws/fitting";
export { evidenceOf, rankFits, type FitEvidence } from "./laws/fitting/evidence";
export {
  meanExcessPlot,
  quantilePlot,
  summaryOf,
  tailPlot,
  type LossSummary,
  type MeanExcessPoint,
  type QuantilePoint,
  type TailPoint,
} from "./laws/fitting/plots";
export type { Losses } from "./laws/fitting/records";
export { fittedCounts, isCountFit, type CountFit, type FittedCounts } from "./model/fitted-counts";
export { dataDistributionsIn, fitted } from "./process/from-data";
export type { Premium } from "./model/premium";
export { netOf, retainedOf } from "./process/compile";
export { grossLinesOf } from "./process/reinsurance/accounts";
export {
  chargesReinstatements,
  hasYearlyTerms,
  stagesOf,
  treatiesOf,
  type Programme,
  type Reinsurance,
  type Treaty,
} from "./model/reinsurance";
export { MOST_LINES, type Line, type RiskModel } from "./model/risk-model";
export { checkCount, checkStepOf, isOnStep, type RuinCheck } from "./model/ruin-check";
export { momentsOfCount } from "./model/yearly-counts";
export type { Claims } from "./model/claims";
export type { RuinWhen } from "./model/scenario";
export { evaluate as valueAtTime } from "./laws/time/evaluate";
export type * from "./laws/time/expression";
export { steadyValue, variesInTime } from "./laws/time/varying";
export { contentKey, fixedList, packed } from "./numerics/fixed-list";
export type { Problem } from "./problem";
export type { Question } from "./quantities";
export { DEFAULT_SEED } from "./model/scenario";
export { needFunds, traitsOf, type Quantity } from "./quantities";
export {
  aimedError,
  heedsAccuracy,
  isProbability,
  withAimedError,
  withLooserAim,
  withRoughAim,
} from "./quantities/aimed-error";
export { normalQuantile } from "./numerics/special";
export { batchesOf, batchKey } from "./batches";
export { refusalOf, runTask, solve, solveAll, solveChecked, solveSteps } from "./solve";
export { resampleTask, withRealPrices, type Outcome, type Resampled } from "./resamples";
export { Random } from "./numerics/random";
export { rangeNotes } from "./process/thin-data";
