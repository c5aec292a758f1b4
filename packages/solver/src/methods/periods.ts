// Totals, and ruin that can be seen only on set dates, from the law of each period's total. See engines/periods.
import { exactEstimate, noValue, roughAmount, type Estimate } from "../answers/answer";
import type { Measure } from "../answers/mean";
import { guarded } from "../engines/grid/limits";
import { penaltyByPeriods, solveByPeriods } from "../engines/periods";
import { programmeOf, type Programme } from "../engines/periods/covers/programme";
import { solveEndless } from "../engines/periods/endless";
import { BY_ORDER, partsByPeriods, unitsOf, type Split } from "../engines/periods/parts";
import { solveByRounding } from "../engines/periods/rounded-premiums";
import { isRuinOnDates, periodsOf, SPLITS_COVERS, type Period } from "../engines/periods/schedule";
import { hiddenFactorOf } from "../laws/dependence";
import { areYearly } from "../model/arrivals";
import { checkStepOf } from "../model/ruin-check";
import { asWholeNumber } from "../numerics/common-unit";
import { expectedCount, linesOf } from "../process/claim-stream";
import { ANY_PREMIUM, ANY_SIZES, finite, infinite, type Form } from "../process/forms";
import { largestCapital, longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { meansByPenalty } from "./grid-means";
import { featuresIn, inOneTask, type Method } from "./method";

export interface Periods {
  readonly kind: "periods";
}

const COUNTS: Form = ["poisson", "negativeBinomial", "otherCounts", "lines", "setDates"];
const UP_TO_A_HORIZON = finite(
  ANY_PREMIUM,
  COUNTS,
  "varyingRate",
  "otherWaits",
  ANY_SIZES,
  "varyingClaims",
  "independent",
  "factorCopula",
  "yearlyTerms",
);
/** What no method before it takes. With any of these, it is the only one that need not simulate. */
const ITS_OWN: Form = ["negativeBinomial", "otherCounts", "lines", "setDates", "otherWaits", "yearlyTerms"];

/** The squares of amounts, and of their inverses, must fit in a double. */
const EXTREME = 1e60;
/** Beyond this, the rounding of the expected claims is no longer small beside their spread. */
const MOST_CLAIMS = 1e12;
/** A mean given ruin is sought for a probability down to this at no extra cost. */
const PROBABILITY_SHARE = 1e-2;

export const periods: Method<Periods> = {
  name: "periods",
  category: "method",
  doc:
    "Finds the law of the total claims between two checks, for any counts and lines, and steps back from the horizon one " +
    "check at a time. It gives the quantities of the total, and ruin wherever that can be seen only on set dates.",
  example: "periods",
  parameters: [],
  whyChosen: "only the total of the claims between two dates matters",
  suits: (problem) => featuresIn(problem).some((feature) => ITS_OWN.includes(feature)),
  isQuick: true,
  takes: [UP_TO_A_HORIZON, infinite("constantPremium", COUNTS, ANY_SIZES, "independent", "yearlyTerms")],
  limit,
  means: meansByPenalty({
    takes: { time: [UP_TO_A_HORIZON], deficit: [UP_TO_A_HORIZON] },
    limit: meanLimit,
    penalty: (problem, measure, tolerance, ruin) =>
      penaltyByPeriods(problem, measure, PROBABILITY_SHARE * tolerance * ruin, (value) => tolerance * value),
  }),
  excess: {
    *steps(problem, spec, allowed) {
      // What is allowed is linear in the excess, or the larger of two such lines.
      const scale = problem.cells[0].capital || 1;
      const input: ExcessTask = {
        problem,
        least: allowed(0),
        share: (allowed(1e6 * scale) - allowed(0)) / (1e6 * scale),
      };
      const [excess] = yield { tasks: [{ method: `${spec.kind}.excess`, input }] };
      return excess as Estimate;
    },
    work: (input) => excessOf(input as ExcessTask),
  },
  parts: {
    limit: partsLimit,
    *steps(problem, spec, { chance, groups, allowedShare }) {
      const input: [RuinProblem, Split] = [problem, { chance, groups, share: allowedShare("estimate") }];
      const [parts] = yield { tasks: [{ method: `${spec.kind}.parts`, input }] };
      return parts as Estimate[];
    },
    work(input) {
      const [problem, split] = input as [RuinProblem, Split];
      const cells = split.groups.map(() => problem.cells[0]);
      return guarded({ ...problem, cells }, () => partsByPeriods(problem, split));
    },
  },
  ...inOneTask<Periods>((problem) =>
    guarded(problem, () =>
      longestHorizon(problem) < Infinity
        ? (solveByRounding(problem) ?? solveByPeriods(problem))
        : solveEndless(problem),
    ),
  ),
};

function limit(problem: RuinProblem): string | undefined {
  const { process, cells } = problem;
  const [longest, step] = [longestHorizon(problem), checkStepOf(process)];
  if (longest === Infinity && step === undefined) return "the surplus is watched all the time, and for ever";
  if (
    longest === Infinity &&
    asWholeNumber(step ?? 1) === undefined &&
    linesOf(process).some(({ arrivals }) => areYearly(arrivals))
  )
    return "a check falls within a year, whose parts are tied by the year's count";
  if (process.covers && longest === Infinity && asWholeNumber(step ?? 1) === undefined) return SPLITS_COVERS;
  const programme = process.covers && programmeOf(process);
  if (typeof programme === "string") return programme;
  const horizon = longest < Infinity ? longest : (step as number);
  if (horizon === 0) return undefined;
  const found = periodsOf(process, horizon);
  if (typeof found === "string") return found;
  if (expectedCount(process, horizon)(horizon) > MOST_CLAIMS)
    return "over a million million claims are expected";
  const funds = largestCapital(cells) + found.reduce((sum, { income }) => sum + income, 0);
  return funds > EXTREME || (funds > 0 && funds < 1 / EXTREME)
    ? "the funds are over 1e60, or under 1e-60"
    : undefined;
}

function meanLimit({ process, cells, ruinWhen }: RuinProblem, measure: Measure): string | undefined {
  if (!isRuinOnDates(process)) return "ruin can come between the dates that it looks at";
  const found = periodsOf(process, cells[0].horizon, true);
  if (typeof found === "string") return found;
  const [{ income }]: Period[] = found;
  if (ruinWhen === "nonpositive" && cells[0].capital + income === 0)
    return "ruin is certain at the first check";
  const isTied = linesOf(process).some(({ dependence }) => hiddenFactorOf(dependence));
  return measure === "deficit" && isTied && found.length > 1
    ? "the claims are tied by a copula over several periods"
    : undefined;
}

function partsLimit({ process }: RuinProblem): string | undefined {
  if (!process.covers) return undefined;
  const [programme, lines] = [programmeOf(process) as Programme, linesOf(process)];
  if (lines.length > 1 && unitsOf(programme).length === 1) return BY_ORDER;
  const isTied = (line: number): boolean => hiddenFactorOf(lines[line].dependence) !== undefined;
  return process.covers.some((cover) => cover.lines.some(isTied))
    ? "a line under a yearly cover has a copula"
    : undefined;
}

/** The error allowed is `least`, and the `share` of the excess on top of that. */
interface ExcessTask {
  readonly problem: RuinProblem;
  readonly least: number;
  readonly share: number;
}

/** The excess is the deficit at a single check. Claims on set dates would each be a check otherwise. */
function excessOf({ problem: asked, least, share }: ExcessTask): Estimate {
  const ruinCheck = { kind: "every", step: longestHorizon(asked) } as const;
  const problem = { ...asked, process: { ...asked.process, ruinCheck } };
  const allowed = (excess: number): number => least + share * excess;
  const tolerance = least / (problem.cells[0].capital || 1) || share * 1e-4;
  return guarded(problem, () => {
    const { value, error, stop } = penaltyByPeriods(problem, "deficit", tolerance, allowed);
    if (!(error < Infinity))
      return [value > 0 ? roughAmount(value, stop as string) : noValue(stop as string)];
    const converged = error <= allowed(value);
    return [
      {
        ...exactEstimate(Math.max(0, value), error, converged || !stop ? [] : [stop]),
        errorKind: "estimate",
        converged,
      },
    ];
  })[0];
}
