// Formulas (22) and (23) of Dimitrova, Kaishev and Zhao (2016): the sum of engines/appell, with its terms for many claims
// found by quasi-Monte Carlo. It runs only by name, as a second opinion on short horizons. The term for k claims is
//
//   P(k claims) E[weight × chance],
//
// where the partial sums of the claims are drawn as k uniform order statistics on the funds. The weight is the claims'
// joint density over that of the draw, and the chance is that they all come late enough to be paid. Weights can have
// narrow peaks that every sample misses, so the interval is checked by control paths, drawn from the claims' own law.
//
//   survival.ts         answers one capital and horizon: start here
//   plan.ts             which terms are kept, which summed directly and which sampled
//   replications.ts     doubles the samples, and gives the confidence interval
//   block.ts            one task: a run of samples, and its control paths
//   integrand.ts        the weight and the chance, at points from ordered-samples.ts
//   effort.ts, limit.ts the expected work, and the refusal of too much
//   side-by-side.ts     shares the rounds among several capitals and horizons

import type { Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { JOINT_LAWS } from "../../engines/appell/terms/terms";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Method } from "../method";
import { runBlock, type Block } from "./block";
import { limit } from "./limit";
import type { OrderStatistics } from "./plan";
import { sideBySide } from "./side-by-side";
import { answerPlace, sumDirectly, type DirectInput } from "./survival";

type Input = { readonly block: Block } | { readonly direct: DirectInput };

function* steps(problem: RuinProblem, spec: OrderStatistics): Steps<Estimate[]> {
  const estimates: Estimate[] = [];
  const places = new Map<string, number[]>();
  problem.cells.forEach(({ capital, horizon }, index) => {
    const key = `${capital} ${horizon}`;
    places.set(key, [...(places.get(key) ?? []), index]);
  });
  const groups = [...places.values()];
  const cellsOf = (group: number[]): Cell[] => group.map((index) => problem.cells[index]);
  const answers = yield* sideBySide(
    groups.map((group) => answerPlace(problem, cellsOf(group), spec, 1 / groups.length)),
  );
  groups.forEach((group, i) => group.forEach((index, j) => (estimates[index] = answers[i][j])));
  return estimates;
}

export const orderStatistics: Method<OrderStatistics> = {
  name: "order_statistics",
  category: "method",
  doc:
    "Formulas (22) and (23) of Dimitrova, Kaishev and Zhao (2016): the terms of `ignatov_kaishev` for many claims, " +
    "averaged over uniform order statistics. It takes any joint density or mass function. " +
    "The error is half a 95% interval, plus the truncation.",
  example: "order_statistics(samples: 20_000)",
  parameters: [
    {
      name: "samples",
      type: "integer",
      range: { atLeast: 1, atMost: 1e10 },
      optional: true,
      doc:
        "How many samples of each term to take, rounded up to fill 16 replications. " +
        "Without it, they are doubled until the accuracy is reached.",
    },
    {
      name: "sequence",
      type: { oneOf: ["sobol", "random"] },
      optional: true,
      doc: "Where the uniforms come from: scrambled Sobol points, the default, or random numbers.",
    },
    {
      name: "exact_up_to",
      type: "integer",
      range: { atLeast: 0 },
      optional: true,
      doc:
        "The terms for up to this many claims are summed directly. Without it, that is 5 for continuous claims " +
        "and 10 for discrete ones, and more if the samples fall short of the accuracy.",
    },
  ],
  isRoughInTime: true,
  takes: JOINT_LAWS,
  limit,
  steps,
  work(given) {
    const input = given as Input;
    return "block" in input ? runBlock(input.block) : sumDirectly(input.direct);
  },
};
