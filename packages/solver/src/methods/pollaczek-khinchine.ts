// Ruin over all time for Poisson claims, by the formula of Pollaczek and Khinchine: the chance that a geometric number of
// record lows add up to more than the capital. engines/ladder computes it.
import { guarded, spanObstacle } from "../engines/grid/limits";
import { solveUltimate } from "../engines/ladder";
import { ANY_SIZES, infinite, MIXED_INDEPENDENT } from "../process/forms";
import { largestCapital } from "../process/ruin-problem";
import { gridMeans } from "./grid-means";
import { inOneTask, type Method } from "./method";

export interface PollaczekKhinchine {
  readonly kind: "pollaczek_khinchine";
  readonly span?: number;
}

export const pollaczekKhinchine: Method<PollaczekKhinchine> = {
  name: "pollaczek_khinchine",
  category: "method",
  doc:
    "Ruin over an infinite horizon, as a geometric sum of the record lows of the surplus. It takes any claims, " +
    "heavy tails included, with Poisson arrivals and a constant premium rate. Claims on a lattice are solved exactly. " +
    "Dependent claims are averaged over their hidden factor.",
  example: "pollaczek_khinchine",
  parameters: [
    {
      name: "span",
      type: "number",
      range: { above: 0 },
      optional: true,
      doc: "Puts the claims on this grid. The error of that grid is then unknown.",
    },
  ],
  whyChosen: "it takes any claims over an infinite horizon",
  takes: [infinite("constantPremium", "poisson", ANY_SIZES, MIXED_INDEPENDENT)],
  limit: ({ cells }, { span }) => spanObstacle(largestCapital(cells), span),
  means: gridMeans([]),
  ...inOneTask<PollaczekKhinchine>((problem, { span }) =>
    guarded(problem, () => solveUltimate(problem, span)),
  ),
};
