import { betaP, betaQ, poissonMass } from "../../numerics/special";
import { continuousLaw, seriesPowers } from "./continuous";
import type { Family } from "./family";
import { smoothQuantiles } from "./inversion";
import type { Law } from "./law";

export interface Beta {
  readonly kind: "beta";
  readonly shape1: number;
  readonly shape2: number;
}

/** As a ratio of Poisson masses, which keep their digits at large shapes (Loader, 2000). */
export function betaDensity(a: number, b: number, x: number): number {
  if (x <= 0 || x >= 1) return x === 0 ? b * 0 ** (a - 1) : 0;
  const binomial =
    (poissonMass(a, (a + b) * x) * poissonMass(b, (a + b) * (1 - x))) / poissonMass(a + b, a + b);
  return (((a * b) / (a + b)) * binomial) / x / (1 - x);
}

function tailsOf(a: number, b: number): Pick<Law, "cdf" | "survival" | "density"> {
  return {
    cdf: (x) => betaP(a, b, Math.min(x, 1)),
    survival: (x) => betaQ(a, b, Math.min(x, 1)),
    density: (x) => betaDensity(a, b, x),
  };
}

function betaLaw({ shape1: a, shape2: b }: Beta): Law {
  const [mean, rest] = [a / (a + b), b / (a + b)];
  const tails = tailsOf(a, b);
  // Near 1, it is the distance from 1 that has the digits.
  const [size, distance] = [
    smoothQuantiles(tails, () => Math.min(mean, 0.5)),
    smoothQuantiles(tailsOf(b, a), () => Math.min(rest, 0.5)),
  ];
  const quantile = (p: number): number =>
    p <= tails.cdf(0.5) ? size.quantile(p) : 1 - distance.upperQuantile(p);
  return continuousLaw({
    mean,
    variance: (mean * rest) / (a + b + 1),
    tail: { kind: "bounded", max: 1 },
    originPowers: seriesPowers(a, 1),
    ...tails,
    quantile,
    upperQuantile: (q) => (q >= tails.survival(0.5) ? size.upperQuantile(q) : 1 - distance.quantile(q)),
    stopLoss: (x) =>
      x < 0.5
        ? mean * betaQ(a + 1, b, x) - x * betaQ(a, b, x)
        : (1 - x) * betaP(b, a, 1 - x) - rest * betaP(b + 1, a, 1 - x),
    sample(random) {
      const [one, other] = [random.gamma(a), random.gamma(b)];
      // At tiny shapes both may underflow, and then one of them is all but surely far the larger.
      return one + other > 0 ? one / (one + other) : Number(random.uniform() < mean);
    },
  });
}

/** Beyond these, the incomplete beta function loses more digits than the errors allow for. */
export const BETA_SHAPES = { atLeast: 1e-3, atMost: 1e4 };

export const beta: Family<Beta> = {
  name: "beta",
  category: "distribution",
  doc:
    "A share between 0 and 1, with a density proportional to `x^(shape1 - 1) (1 - x)^(shape2 - 1)` and the mean " +
    "`shape1 / (shape1 + shape2)`. For a share of a sum insured, use `scaled`.",
  example: "beta(shape1: 2, shape2: 5)",
  parameters: [
    { name: "shape1", type: "number", range: BETA_SHAPES, doc: "The larger, the fewer sizes lie near 0." },
    { name: "shape2", type: "number", range: BETA_SHAPES, doc: "The larger, the fewer sizes lie near 1." },
  ],
  law: betaLaw,
};
