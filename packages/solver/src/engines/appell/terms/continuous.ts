import { hiddenFactorOf } from "../../../laws/dependence";
import type { Serial } from "../../../laws/dependence/spec";
import { normalCdf, normalQuantile } from "../../../numerics/special";
import { Walk } from "../walk";
import type { CellRisk } from "./cell-risk";
import {
  NEGLIGIBLE_FACTOR,
  nodeCount,
  repeatEach,
  serialMemory,
  survivalsGiven,
  type Tails,
} from "./dependence";
import { COPULA_COST, LAW_COST, STATE_COST, STEP_COST, type JointLaw } from "./joint-law";
import { GRADED_PIECES, Kernel, POINTS_PER_PIECE } from "./kernel";
import { finenessAt, NODES, panelCount, panelsOf, stretchesOf, type Panels } from "./panels";

/** Under `serial`, the size of the last claim is remembered only by its class. The coarsest level has this many. */
const FEWEST_CLASSES = 6;
/** The edges of the classes are normal scores that are this multiple of evenly spaced logistic quantiles. */
const SCORE_SPREAD = 1.5;
/** Pieces start at these quantiles, so that a narrow density is not stepped over. */
const CUT_LEVELS = [1e-6, 0.02, 0.5, 0.98, 1 - 1e-6];
/** The cost of a point when the kernel is laid out. It also keeps the kernel within memory. */
const LAYOUT_COST = 400;

export function classCount(level: number): number {
  return FEWEST_CLASSES * finenessAt(level);
}

/** The edges of classes that cover the claims which can be paid, ever narrower in probability toward both tails. */
function classTails({ law, funds }: CellRisk, count: number): Tails[] {
  const top = { below: law.cdf(funds), above: law.survival(funds) };
  const topScore = top.below < 0.5 ? normalQuantile(top.below) : -normalQuantile(top.above);
  const reach = 1 / (1 + Math.exp(-topScore / SCORE_SPREAD));
  const inner = Array.from({ length: count - 1 }, (_, i) => {
    const share = (reach * (i + 1)) / count;
    const score = SCORE_SPREAD * Math.log(share / (1 - share));
    return { below: normalCdf(score), above: normalCdf(-score) };
  });
  return [{ below: 0, above: 1 }, ...inner, top];
}

function cutsOf({ law }: CellRisk): number[] {
  return [...law.kinks, ...CUT_LEVELS.map((level) => law.quantile(level))];
}

function delaysOf(risk: CellRisk, { sums }: Panels): Float64Array {
  return Float64Array.from(sums, (sum) => (sum === 0 ? 0 : Math.min(risk.delayOf(sum), risk.meanCount)));
}

function marginalSurvivals({ law, checkTime }: CellRisk, { sizes }: Kernel): Float64Array {
  const survivals = new Float64Array(sizes.length);
  for (let i = 0; i < sizes.length; i++) {
    if (i % 64 === 0) checkTime();
    survivals[i] = law.survival(sizes[i]);
  }
  return survivals;
}

/** The copula is averaged over rectangles, which is off by a series in the square of their width. */
function serialWalk(risk: CellRisk, serial: Serial, panels: Panels, classes: number): Walk {
  const { law, meanCount, checkTime } = risk;
  const tails = classTails(risk, classes);
  const inner = tails
    .slice(1, -1)
    .map(({ below, above }) => (below < 0.5 ? law.quantile(below) : law.upperQuantile(above)));
  const kernel = new Kernel(panels, [0, 0, ...inner, Infinity], cutsOf(risk), checkTime);
  const delays = repeatEach(delaysOf(risk, panels), classes + 1);
  const moves = kernel.moves(marginalSurvivals(risk, kernel));
  return new Walk(meanCount, delays, moves, serialMemory(serial, tails, checkTime), checkTime);
}

/** The joint density of continuous claims. The k-fold integrals become k integrals over one partial sum. */
export function continuousLaw(risk: CellRisk): JointLaw {
  const { dependence, law, meanCount, checkTime } = risk;
  const stretches = stretchesOf(risk);
  const massError = 32 * Number.EPSILON * (1 + meanCount);
  const costOf = (level: number, steps: number, walks: number, classes: number): number => {
    const panels = panelCount(stretches, level);
    const sums = panels * NODES + 1;
    const moves = sums * NODES * (panels / 2 + classes / 2);
    const points = sums * POINTS_PER_PIECE * (panels / 2 + classes / 2 + GRADED_PIECES + CUT_LEVELS.length);
    const step = moves + sums * classes * (classes + STATE_COST) + STEP_COST;
    return LAYOUT_COST * points + walks * (LAW_COST * points + steps * step);
  };

  if (dependence?.kind === "serial") {
    return {
      refinesSums: true,
      hidden: "classes",
      massError: 32 * massError,
      walks: ({ sums, hidden }) => [
        { weight: 1, walk: serialWalk(risk, dependence, panelsOf(stretches, sums), classCount(hidden)) },
      ],
      cost: ({ sums, hidden }, steps) =>
        costOf(sums, steps, 1, classCount(hidden)) + COPULA_COST * classCount(hidden) ** 2,
    };
  }

  const factor = hiddenFactorOf(dependence);
  return {
    refinesSums: true,
    hidden: factor ? "factor" : "exact",
    massError: massError + (factor ? 4 * NEGLIGIBLE_FACTOR : 0),
    *walks({ sums, hidden }) {
      const panels = panelsOf(stretches, sums);
      const kernel = new Kernel(panels, [0, Infinity], cutsOf(risk), checkTime);
      const delays = delaysOf(risk, panels);
      const walkOf = (survivals: Float64Array): Walk =>
        new Walk(meanCount, delays, kernel.moves(survivals), undefined, checkTime);
      const marginal = marginalSurvivals(risk, kernel);
      if (!factor) return yield { weight: 1, walk: walkOf(marginal) };
      const tails = Array.from(kernel.sizes, (size, i) => {
        const above = marginal[i];
        return { below: above < 0.5 ? 1 - above : law.cdf(size), above };
      });
      const given = survivalsGiven(factor, tails);
      for (const { weight, at } of factor.rule(hidden, NEGLIGIBLE_FACTOR))
        yield { weight, walk: walkOf(given(at)) };
    },
    cost: ({ sums, hidden }, steps) => costOf(sums, steps, nodeCount(dependence, hidden), 1),
  };
}
