// E[time or deficit; ruin] / P(ruin). evident.ts has the cases that need no method, route.ts the methods that can serve,
// steps.ts the planning, and finite-time.ts the time up to a horizon as an integral of probabilities.
import { NAMES, type Measure } from "../../answers/mean";
import { atAnyHorizon, PROGRAMME } from "../../process/forms";
import type { QuantityEntry } from "../quantity";
import { evidentMean } from "./evident";
import { refusalOf, routesOf } from "./route";
import { meanSteps } from "./steps";

export interface MeanGivenRuin {
  readonly kind: (typeof NAMES)[Measure];
}

function meanOf(measure: Measure, label: string, doc: string): QuantityEntry<MeanGivenRuin> {
  const name = NAMES[measure];
  return {
    name,
    category: "quantity",
    doc,
    example: name,
    parameters: [],
    label,
    range: [0, Infinity],
    dependsOnHorizon: true,
    takes: [atAnyHorizon(PROGRAMME)],
    findings(problem) {
      if (evidentMean(problem, measure) || routesOf(problem, measure).length > 0) return [];
      const message = refusalOf(problem, measure, name);
      return [{ code: "method-not-applicable", severity: "error", message, path: [] }];
    },
    steps: (questions, deadline) => meanSteps(questions, measure, deadline),
  };
}

export const meanRuinTime = meanOf(
  "time",
  "Mean time of ruin, given ruin",
  "The expected time of ruin, given that ruin comes by the horizon.",
);

export const meanDeficit = meanOf(
  "deficit",
  "Mean deficit, given ruin",
  "How far under 0 the surplus is expected to be at the moment of ruin, given that ruin comes by the horizon.",
);
