// Ruin over all time where the wait depends on whether the last claim reached a fixed threshold a, from Kwan and Yang,
// "Dependent insurance risk model: deterministic threshold". The claims must be exponential. The ladder engine takes
// any claims, but these routes work to rounding. In mean claims, with b₁ and b₂ the two rates over the premium rate,
//
//   ruin(u) = b_first Y(u) + b₁ b₂ ∫[u, ∞] Y,  Y' = b₂ Y - V,  V' = (b₁ - 1) V - (b₁ - b₂) exp(-a) Y(u - a).
//
// This delay equation has one growing mode. The true solution has none of it, but any rounding would start it.
//
//   scaled-model.ts  the model in those units
//   modes.ts         the growing mode, the slowest decaying one, and the error that rounding the inputs causes
//   route.ts         turns the values of a route into estimates. The three routes are:
//   runge-kutta.ts   steps through the capital, removing the growing mode at each step (with collocation.ts)
//   series.ts        the paper's (15), in enough bits to outlast the growing mode
//   inversion.ts     inverts the Laplace transform, with the growing mode divided out

import { infinite } from "../../process/forms";
import { hasNetProfit } from "../../process/net-profit";
import { inOneTask, type Method } from "../method";
import { inversion } from "./inversion";
import { estimatesBy } from "./route";
import { rungeKutta } from "./runge-kutta";
import { scaleObstacle, scaledModelOf } from "./scaled-model";
import { series } from "./series";

export interface DelayEquation {
  readonly kind: "delay_equation";
  readonly scheme?: "runge_kutta" | "series";
}

export interface Laplace {
  readonly kind: "laplace";
}

const SCOPE =
  "Ruin over all time for `after_claim` with a fixed threshold, independent exponential claims and a constant premium rate";

const KWAN_AND_YANG: Pick<Method, "takes" | "limit"> = {
  takes: [infinite("constantPremium", "fixedThreshold", "exponentialClaims", "independent")],
  limit: (problem) => (hasNetProfit(problem.process) ? scaleObstacle(scaledModelOf(problem)) : undefined),
};

export const delayEquation: Method<DelayEquation> = {
  name: "delay_equation",
  category: "method",
  doc: `${SCOPE}, from the delay differential equation of Kwan and Yang.`,
  example: "delay_equation(scheme: series)",
  parameters: [
    {
      name: "scheme",
      type: { oneOf: ["runge_kutta", "series"] },
      optional: true,
      doc:
        "`runge_kutta`, the default, steps through the capital with the growing mode removed. " +
        "`series` sums their formula (15) in as many digits as it needs.",
    },
  ],
  whyChosen:
    "exponential claims and a fixed threshold give a delay equation, which one pass solves for every capital",
  ...KWAN_AND_YANG,
  ...inOneTask<DelayEquation>((problem, { scheme }) =>
    estimatesBy(scheme === "series" ? series : rungeKutta, problem),
  ),
};

export const laplace: Method<Laplace> = {
  name: "laplace",
  category: "method",
  doc: `${SCOPE}, by inverting the Laplace transforms (2) and (3) of Kwan and Yang.`,
  example: "laplace",
  parameters: [],
  whyChosen: "exponential claims and a fixed threshold give an explicit Laplace transform",
  ...KWAN_AND_YANG,
  ...inOneTask<Laplace>((problem) => estimatesBy(inversion, problem)),
};
