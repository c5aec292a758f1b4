import { lazy } from "../../numerics/lazy";
import { logOneMinusExpNeg } from "../../numerics/log-scale";
import { memo } from "../../numerics/memo";
import { expRemainder, logRemainder } from "../../numerics/remainders";
import { sumSmooth } from "../../numerics/series";
import { countingLaw } from "./counting";
import type { Family } from "./family";
import type { Law } from "./law";
import { exactMgf, type Mgf } from "./mgf";

export interface Logarithmic {
  readonly kind: "logarithmic";
  readonly p: number;
}

const BLOCK = 1024;
const MAX_BLOCKS = 4096;

/** The survival function has no closed form, so it is summed from the far end, a block at a time, and kept. */
function summedSurvival(mass: (k: number) => number, decay: number): (k: number) => number {
  const reach = Math.ceil(40 / decay);
  const blockFrom = memo(
    (start: number): Float64Array => {
      const block = new Float64Array(BLOCK);
      let tail = sumSmooth(mass, start + BLOCK, start + BLOCK + reach);
      for (let i = BLOCK - 1; i >= 0; i--) {
        block[i] = tail;
        tail += mass(start + i);
      }
      return block;
    },
    { capacity: MAX_BLOCKS },
  );
  const first = lazy(() => blockFrom(0));
  return (k) => (k < BLOCK ? first() : blockFrom(k - (k % BLOCK)))[k % BLOCK];
}

/** M(r) = log(1 - p exp(r)) / log(1 - p). */
function logarithmicMgf(p: number): Mgf {
  const [decay, total, odds] = [-Math.log(p), -Math.log1p(-p), p / (1 - p)];
  const drop = (r: number): number => (r < decay ? Math.max(-1, -odds * Math.expm1(r)) : -1);
  function log(r: number): number {
    const excess = -Math.log1p(drop(r)) / total;
    if (excess > -0.5) return Math.log1p(excess);
    return r - decay < -40 ? r + Math.log(p / total) : Math.log(-logOneMinusExpNeg(decay - r) / total);
  }
  return exactMgf(decay, log, (r) => (logRemainder(drop(r)) + odds * expRemainder(r)) / total, 2 + odds);
}

function logarithmicLaw({ p }: Logarithmic): Law {
  const decay = -Math.log(p);
  const total = -Math.log1p(-p);
  const mean = p / ((1 - p) * total);
  const mass = (k: number): number => Math.exp(-decay * (k - 1)) * (p / total / k);
  const survival = summedSurvival(mass, decay);
  return countingLaw({
    mean,
    variance: (mean * Math.max(0, 1 - p / total)) / (1 - p),
    decay,
    mgf: () => logarithmicMgf(p),
    mass,
    cdf: (k) => 1 - survival(k),
    survival,
    stopLoss: (k) => mean * Math.exp(-decay * k) - k * survival(k),
    guess: () => 1,
    // Kemp (1981): a geometric variable whose ratio is 1 - (1 - p)^U for a uniform U.
    sample(random) {
      const v = random.uniform();
      return v >= p ? 1 : 1 + Math.floor(Math.log(v) / logOneMinusExpNeg(total * random.uniform()));
    },
  });
}

export const logarithmic: Family<Logarithmic> = {
  name: "logarithmic",
  category: "distribution",
  doc:
    "The logarithmic distribution on 1, 2, ...: `P(X = k) = -p^k / (k log(1 - p))`, " +
    "with the mean `-p / ((1 - p) log(1 - p))`.",
  example: "logarithmic(p: 0.7)",
  parameters: [
    {
      name: "p",
      type: "number",
      range: { above: 0, below: 1 },
      doc: "The nearer to 1, the longer the tail.",
    },
  ],
  law: logarithmicLaw,
};
