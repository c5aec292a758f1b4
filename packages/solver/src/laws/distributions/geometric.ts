import { expRemainder, logRemainder } from "../../numerics/remainders";
import { countingLaw } from "./counting";
import { discreteLaw } from "./discrete";
import type { Family } from "./family";
import type { Law } from "./law";
import { cumulantMgf, type Mgf } from "./mgf";

export interface Geometric {
  readonly kind: "geometric";
  readonly p: number;
}

/** M(r) = exp(r) / (1 - odds (exp(r) - 1)). */
function geometricMgf(p: number, decay: number): Mgf {
  const odds = (1 - p) / p;
  const drop = (r: number): number => (r < decay ? Math.max(-1, -odds * Math.expm1(r)) : -1);
  return cumulantMgf(
    decay,
    (r) => r - Math.log1p(drop(r)),
    (r) => logRemainder(drop(r)) + odds * expRemainder(r),
  );
}

function geometricLaw({ p }: Geometric): Law {
  if (p === 1) return discreteLaw([1], [1]);
  const decay = -Math.log1p(-p);
  // Where 1 - p is exact, its powers hit round levels such as 1/8 exactly, and quantiles there fall on the right side.
  const exact = 1 - (1 - p) === p;
  const survival = (k: number): number => (exact ? (1 - p) ** k : Math.exp(-decay * k));
  return countingLaw({
    mean: 1 / p,
    variance: (1 - p) / (p * p),
    decay,
    mgf: () => geometricMgf(p, decay),
    mass: (k) => p * survival(k - 1),
    cdf: (k) => (k === 1 ? p : decay * k < 0.5 ? -Math.expm1(-decay * k) : 1 - survival(k)),
    survival,
    stopLoss: (k) => survival(k) / p,
    guess: (q) => Math.ceil(-Math.log(q) / decay),
    sample: (random) => Math.ceil(random.exponential() / decay),
  });
}

export const geometric: Family<Geometric> = {
  name: "geometric",
  category: "distribution",
  doc: "The geometric distribution on 1, 2, ...: `P(X = k) = p (1 - p)^(k - 1)`, with the mean `1 / p`.",
  example: "geometric(p: 0.5)",
  parameters: [
    { name: "p", type: "number", range: { above: 0, atMost: 1 }, doc: "The probability of the size 1." },
  ],
  law: geometricLaw,
};
