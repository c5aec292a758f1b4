import { hiddenFactorOf } from "../../../laws/dependence";
import type { Serial } from "../../../laws/dependence/spec";
import { normalCdf, normalQuantile } from "../../../numerics/special";
import { Walk } from "../walk";
import { GRADED_PIECES, Kernel, READINGS } from "./kernel";
import { NEGLIGIBLE_FACTOR, nodeCount, repeatEach, serialMemory, survivalsGiven, type Tails } from "./levels";
import { finenessAt, NODES, panelCount, panelsOf, stretchesOf, type Panels } from "./panels";
import { COPULA_COST, LAW_COST, STATE_COST, STEP_COST, type JointLaw, type Setting } from "./setting";

const FEWEST_CLASSES = 6;
const SCORE_SPREAD = 1.5;
/** Pieces start at these quantiles, so that a narrow density is not stepped over. */
const CUT_LEVELS = [1e-6, 0.02, 0.5, 0.98, 1 - 1e-6];
/** The cost of a reading when the kernel is laid out. It also keeps the kernel within memory. */
const LAYOUT_COST = 400;

export function classCount(level: number): number {
  return FEWEST_CLASSES * finenessAt(level);
}

/** The edges of classes that cover the claims which can be paid, ever narrower in probability toward both tails. */
function classTails({ law, funds }: Setting, count: number): Tails[] {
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

function cutsOf({ law }: Setting): number[] {
  return [...law.kinks, ...CUT_LEVELS.map((level) => law.quantile(level))];
}

function delaysOf(setting: Setting, { sums }: Panels): Float64Array {
  return Float64Array.from(sums, (sum) => (sum === 0 ? 0 : Math.min(setting.delayOf(sum), setting.load)));
}

function marginalSurvivals({ law, checkTime }: Setting, { sizes }: Kernel): Float64Array {
  const survivals = new Float64Array(sizes.length);
  for (let i = 0; i < sizes.length; i++) {
    if (i % 64 === 0) checkTime();
    survivals[i] = law.survival(sizes[i]);
  }
  return survivals;
}

/** The copula is averaged over rectangles, which is off by a series in the square of their width. */
function serialWalk(setting: Setting, serial: Serial, panels: Panels, classes: number): Walk {
  const { law, load, checkTime } = setting;
  const tails = classTails(setting, classes);
  const inner = tails
    .slice(1, -1)
    .map(({ below, above }) => (below < 0.5 ? law.quantile(below) : law.upperQuantile(above)));
  const kernel = new Kernel(panels, [0, 0, ...inner, Infinity], cutsOf(setting), checkTime);
  const delays = repeatEach(delaysOf(setting, panels), classes + 1);
  const moves = kernel.moves(marginalSurvivals(setting, kernel));
  return new Walk(load, delays, moves, serialMemory(serial, tails, checkTime), checkTime);
}

/** The joint density of continuous claims. The k-fold integrals become k integrals over one partial sum. */
export function continuousLaw(setting: Setting): JointLaw {
  const { dependence, law, load, checkTime } = setting;
  const stretches = stretchesOf(setting);
  const doubt = 32 * Number.EPSILON * (1 + load);
  const costOf = (level: number, steps: number, walks: number, classes: number): number => {
    const panels = panelCount(stretches, level);
    const sums = panels * NODES + 1;
    const moves = sums * NODES * (panels / 2 + classes / 2);
    const readings = sums * READINGS * (panels / 2 + classes / 2 + GRADED_PIECES + CUT_LEVELS.length);
    const step = moves + sums * classes * (classes + STATE_COST) + STEP_COST;
    return LAYOUT_COST * readings + walks * (LAW_COST * readings + steps * step);
  };

  if (dependence?.kind === "serial") {
    return {
      refinesSums: true,
      hidden: "classes",
      doubt: 32 * doubt,
      walks: ({ sums, hidden }) => [
        { weight: 1, walk: serialWalk(setting, dependence, panelsOf(stretches, sums), classCount(hidden)) },
      ],
      cost: ({ sums, hidden }, steps) =>
        costOf(sums, steps, 1, classCount(hidden)) + COPULA_COST * classCount(hidden) ** 2,
    };
  }

  const factor = hiddenFactorOf(dependence);
  return {
    refinesSums: true,
    hidden: factor ? "factor" : "exact",
    doubt: doubt + (factor ? 4 * NEGLIGIBLE_FACTOR : 0),
    *walks({ sums, hidden }) {
      const panels = panelsOf(stretches, sums);
      const kernel = new Kernel(panels, [0, Infinity], cutsOf(setting), checkTime);
      const delays = delaysOf(setting, panels);
      const walkOf = (survivals: Float64Array): Walk =>
        new Walk(load, delays, kernel.moves(survivals), undefined, checkTime);
      const marginal = marginalSurvivals(setting, kernel);
      if (!factor) return yield { weight: 1, walk: walkOf(marginal) };
      const tails = kernel.sizes.map((size, i) => {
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
