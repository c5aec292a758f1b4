import type { Parameter } from "../catalog/entry";
import type { RiskModel } from "./risk-model";

/** A setting under the name users write. `key` is its field in a `RiskModel` or a `Problem`. */
export interface Setting extends Parameter {
  readonly key: string;
}

export const MODEL_SETTINGS: readonly (Setting & { readonly key: keyof RiskModel })[] = [
  { name: "capital", key: "capital", type: "number", range: { atLeast: 0 }, doc: "The surplus at time 0." },
  { name: "premium", key: "premium", type: "premium", doc: "How the premium comes in." },
  { name: "arrivals", key: "arrivals", type: "arrivals", doc: "When claims happen." },
  {
    name: "claims",
    key: "claims",
    type: "claims",
    timeVarying: true,
    doc: "The size of a claim: a distribution, or a gap rule that chooses between two. The parameters of a distribution may depend on `t`, the time of the claim.",
  },
  {
    name: "dependence",
    key: "dependence",
    type: "dependence",
    optional: true,
    doc: "How the sizes of the claims depend on each other. The default is `independent`.",
  },
  {
    name: "reinsurance",
    key: "reinsurance",
    type: { oneOrListOf: "reinsurance" },
    optional: true,
    doc: "What reinsurers pay of the claims, and its price: a treaty, or a list in which each takes what those before it leave. The default is `none`.",
  },
  {
    name: "lines",
    key: "lines",
    type: { listOf: "line" },
    optional: true,
    doc:
      "The models that are this company's lines of business, in place of its own `arrivals`, `claims` and `dependence`. " +
      "They are independent. Each brings its premium, claims and reinsurance, but not its capital.",
  },
];

export const PROBLEM_SETTINGS: readonly Setting[] = [
  {
    name: "horizon",
    key: "horizon",
    type: "number",
    range: { atLeast: 0, infinite: true },
    doc: "The time up to which ruin counts.",
  },
  {
    name: "accuracy",
    key: "accuracy",
    type: "number",
    range: { above: 0, below: 1 },
    optional: true,
    doc: "The absolute error allowed in a probability.",
  },
  {
    name: "relative_accuracy",
    key: "relativeAccuracy",
    type: "number",
    range: { above: 0, below: 1 },
    optional: true,
    doc: "The error allowed in a probability, as a share of it.",
  },
  {
    name: "method",
    key: "method",
    type: "method",
    optional: true,
    doc: "How to compute. The default is `auto`.",
  },
  {
    name: "ruin_when",
    key: "ruinWhen",
    type: { oneOf: ["negative", "nonpositive"] },
    optional: true,
    doc: "The surplus, at a time after 0, that counts as ruin. The default is `negative`.",
  },
  {
    name: "ruin_check",
    key: "ruinCheck",
    type: "ruin_check",
    optional: true,
    doc: "When the surplus is looked at. The default is `always`.",
  },
  {
    name: "seed",
    key: "seed",
    type: "integer",
    range: { atLeast: 0, atMost: Number.MAX_SAFE_INTEGER },
    optional: true,
    doc: "Fixes the random numbers of a simulation. The default is 1.",
  },
];
