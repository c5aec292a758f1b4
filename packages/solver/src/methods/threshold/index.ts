import { infinite } from "../../process/forms";
import { hasNetProfit } from "../../process/net-profit";
import { inOneTask, type Method } from "../method";
import { inversion } from "./inversion";
import { estimatesBy } from "./route";
import { rungeKutta } from "./runge-kutta";
import { series } from "./series";
import { scaleObstacle, settingOf } from "./setting";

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
  limit: (problem) => (hasNetProfit(problem.process) ? scaleObstacle(settingOf(problem)) : undefined),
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
