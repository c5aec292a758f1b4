import type { Finding } from "../catalog/entry";
import { limitError } from "../catalog/findings";
import { associationOf, hiddenFactorOf } from "../laws/dependence";
import type { RiskModel } from "../model/risk-model";
import { formatApart } from "../numerics/format";

/** The nodes of a hidden factor grow like 1 / (1 - tau) and like 1 / df, and even to count them takes time. */
const LARGEST_TAU = 0.995;
const FEWEST_DEGREES = 0.2;
const PATH = ["model", "dependence"];

export function checkExtremeDependence({ dependence }: RiskModel): Finding[] {
  if (!dependence || !hiddenFactorOf(dependence)) return [];
  if (dependence.kind === "student" && dependence.df < FEWEST_DEGREES) {
    const given = formatApart(dependence.df, FEWEST_DEGREES);
    const message = `The \`df\` of \`student\` is ${given}, and the least that can be computed with is ${FEWEST_DEGREES}.`;
    return [limitError(PATH, message)];
  }
  const { tau } = associationOf(dependence);
  if (tau <= LARGEST_TAU) return [];
  const message =
    `Kendall's tau of this copula is ${formatApart(tau, LARGEST_TAU)}, and the limit is ${LARGEST_TAU}. ` +
    "For claims that move together entirely, use `comonotonic`.";
  return [limitError(PATH, message)];
}
