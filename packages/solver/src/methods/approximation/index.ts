// The textbooks' approximations from two or three moments. They have no known error, so they run only by name.
//
//   total.ts  the total up to the horizon, and so ruin at a single check: normal, normal power, translated gamma
//   ruin.ts   ruin at any time: De Vylder, Beekman and Bowers, diffusion
import { noValue, type Estimate } from "../../answers/answer";
import { hasReachedLimit, MOST_SUMMED_CLAIMS } from "../../engines/exponential";
import {
  FULL_EFFORT,
  hasFormula,
  isInfinite,
  momentOfTotal,
  MOMENTS_TAKE,
  type Order,
} from "../../engines/moments";
import { checkCount, checkStepOf } from "../../model/ruin-check";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { memo } from "../../numerics/memo";
import { ANY_SIZES, atAnyHorizon, refusal } from "../../process/forms";
import { constantPremiumRate, incomeOf } from "../../process/income";
import { exceeds } from "../../process/net-profit";
import type { Process } from "../../process/process";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { featuresIn, inOneTask, type Method } from "../method";
import { beekmanBowers, deVylder, diffusion, exponentialTotals, type RuinFormula } from "./ruin";
import { normalPower, translatedGamma, type StandardLaw } from "./total";

interface Formula {
  /** As the subject of a sentence. */
  readonly title: string;
  /** How many moments it takes. */
  readonly order: 2 | 3;
  /** Each has one of these two. */
  readonly total?: (skew: number) => StandardLaw;
  readonly ruin?: RuinFormula;
}

const FORMULAS = {
  normal: { title: "The normal approximation", order: 2, total: () => normalPower(0) },
  normal_power: { title: "The normal power approximation", order: 3, total: normalPower },
  translated_gamma: { title: "The translated gamma approximation", order: 3, total: translatedGamma },
  de_vylder: { title: "De Vylder's approximation", order: 3, ruin: deVylder },
  beekman_bowers: { title: "The approximation of Beekman and Bowers", order: 3, ruin: beekmanBowers },
  diffusion: { title: "The diffusion approximation", order: 2, ruin: diffusion },
} as const satisfies Record<string, Formula>;

export interface Approximation {
  readonly kind: "approximation";
  readonly formula: keyof typeof FORMULAS;
}

const CLASSICAL = atAnyHorizon("constantPremium", "poisson", ANY_SIZES, "independent");
const MOMENT_NAMES = ["mean", "variance", "third moment"];
/** Under this skew, a gamma law's shape is so large that rounding hides where in it an amount lies. */
const LEAST_SKEW = 1e-7;

function formulaOf({ formula }: Approximation): Formula {
  return FORMULAS[formula];
}

function whyNotOneTotal(problem: RuinProblem, { formula }: Approximation): string | undefined {
  const horizon = longestHorizon(problem);
  const step = checkStepOf(problem.process);
  const isOneTotal =
    horizon < Infinity &&
    ((step !== undefined && checkCount(step, horizon) <= 1) ||
      incomeOf(problem.process, horizon).onDate(horizon) === 0);
  return isOneTotal
    ? undefined
    : `\`${formula}\` is for one total, and so gives ruin only where \`ruin_check\` has a single check, at the horizon ` +
        "(`de_vylder`, `beekman_bowers` and `diffusion` are for ruin at any time)";
}

function whyNotClassical(problem: RuinProblem, { formula }: Approximation): string | undefined {
  const { premium } = problem.process;
  if (premium.kind === "rate" && premium.c === 0)
    return `\`${formula}\` is for ruin against a premium (\`normal\`, \`normal_power\` and \`translated_gamma\` are for the total)`;
  if (formula === "beekman_bowers" && longestHorizon(problem) < Infinity)
    return "`beekman_bowers` is for an infinite horizon";
  return refusal([CLASSICAL], featuresIn(problem));
}

function limit(problem: RuinProblem, spec: Approximation): string | undefined {
  const { order, total } = formulaOf(spec);
  const misfit = (total ? whyNotOneTotal : whyNotClassical)(problem, spec);
  if (misfit) return misfit;
  const horizon = total ? longestHorizon(problem) : 1;
  const lacking = ([1, 2, 3] as const).slice(0, order).find((k) => isInfinite(problem.process, horizon, k));
  if (lacking)
    return `\`${spec.formula}\` needs the ${MOMENT_NAMES[lacking - 1]} of the claims, which is infinite`;
  return hasFormula(problem.process, horizon, order)
    ? undefined
    : `\`${spec.formula}\` needs the ${MOMENT_NAMES[order - 1]} of the total, which has no formula for these waits and ties between claims`;
}

/** Those found so far. A search comes back for the same moments in each round, whatever its premium. */
const knownMoments = memo<[book: Omit<Process, "premium">, horizon: number], number[]>(() => [], {
  capacity: 100,
});

/** The mean, the variance and perhaps the third central moment of the total, or why there are none to use. */
function momentsOf(
  { process, deadline }: RuinProblem,
  horizon: number,
  order: Order,
): readonly number[] | string {
  const { arrivals, claims, dependence } = process;
  const moments = knownMoments({ arrivals, claims, dependence }, horizon);
  while (moments.length < order) {
    const next = (moments.length + 1) as Order;
    const moment = unlessOutOfTime(() => momentOfTotal(process, horizon, next, { ...FULL_EFFORT, deadline }));
    if (!moment)
      return Date.now() > deadline
        ? OUT_OF_TIME
        : `The ${MOMENT_NAMES[next - 1]} of the total could not be worked out.`;
    moments.push(moment.value);
  }
  return moments[1] > 0 ? moments : "The total does not vary, so there is nothing to approximate.";
}

/** The approximate law of the total, in money. */
function totalLaw(problem: RuinProblem, horizon: number, spec: Approximation): StandardLaw | string {
  const { order, total } = formulaOf(spec) as Required<Formula>;
  const moments = momentsOf(problem, horizon, order);
  if (typeof moments === "string") return moments;
  const [mean, variance, third] = moments;
  const sd = Math.sqrt(variance);
  const skew = third / variance / sd;
  if (spec.formula === "translated_gamma" && !(skew > LEAST_SKEW))
    return "A gamma law is skewed to the right, and this total is not. Take `normal` or `normal_power`.";
  const law = total(skew);
  return {
    survival: (x) => law.survival((x - mean) / sd),
    stopLoss: (x) => sd * Math.max(0, law.stopLoss((x - mean) / sd)),
  };
}

function ruinAtCheck(problem: RuinProblem, { capital, horizon }: Cell, spec: Approximation): number | string {
  const law = totalLaw(problem, horizon, spec);
  const income = incomeOf(problem.process, longestHorizon(problem));
  return typeof law === "string" ? law : law.survival(capital + income.onDate(horizon));
}

function ruinAtAnyTime(
  problem: RuinProblem,
  { capital, horizon }: Cell,
  spec: Approximation,
): number | string {
  const { order, ruin } = formulaOf(spec) as Required<Formula>;
  const moments = momentsOf(problem, 1, order);
  if (typeof moments === "string") return moments;
  const [mean, variance, third] = moments;
  const premium = constantPremiumRate(problem.process, longestHorizon(problem)) as number;
  const rates = { profit: premium - mean, mean, variance, third };
  if (horizon === Infinity) return exceeds(premium, mean) ? ruin(rates, capital, horizon) : 1;
  const totals = spec.formula === "de_vylder" && exponentialTotals(rates, capital, horizon);
  const isTooLong = totals && totals.claims > MOST_SUMMED_CLAIMS && !hasReachedLimit(totals);
  return isTooLong
    ? "More than ten billion claims are expected by the horizon."
    : ruin(rates, capital, horizon);
}

function estimateOf(value: number | string, spec: Approximation): Estimate {
  const { title } = formulaOf(spec);
  if (typeof value === "string") return noValue(value);
  if (!Number.isFinite(value)) return noValue(`${title} has no value for numbers this extreme.`);
  return { value, error: null, errorKind: "none", converged: true, notes: [`${title} has no known error.`] };
}

function compute(problem: RuinProblem, spec: Approximation): Estimate[] {
  return problem.cells.map((cell) => {
    const ruin = (formulaOf(spec).total ? ruinAtCheck : ruinAtAnyTime)(problem, cell, spec);
    return estimateOf(typeof ruin === "string" || cell.event === "ruin" ? ruin : 1 - ruin, spec);
  });
}

function excessOf([problem, spec]: [RuinProblem, Approximation]): Estimate {
  const [{ capital, horizon }] = problem.cells;
  const law = totalLaw(problem, horizon, spec);
  return estimateOf(typeof law === "string" ? law : law.stopLoss(capital), spec);
}

export const approximation: Method<Approximation> = {
  name: "approximation",
  category: "method",
  doc: "A textbook formula from two or three moments, for checking a book or an exam. It has no known error, and `auto` never takes it.",
  example: "approximation(de_vylder)",
  parameters: [
    {
      name: "formula",
      type: { oneOf: Object.keys(FORMULAS) },
      unnamed: true,
      doc:
        "`normal`, `normal_power` and `translated_gamma` are for the total, and so for ruin at a single check. " +
        "`de_vylder`, `beekman_bowers` and `diffusion` are for ruin at any time.",
    },
  ],
  isRoughInTime: true,
  isFormula: true,
  takes: [MOMENTS_TAKE, CLASSICAL],
  limit,
  excess: {
    *steps(problem, spec) {
      const [excess] = yield { tasks: [{ method: `${spec.kind}.excess`, input: [problem, spec] }] };
      return excess as Estimate;
    },
    work: (input) => excessOf(input as [RuinProblem, Approximation]),
  },
  ...inOneTask<Approximation>(compute),
};
