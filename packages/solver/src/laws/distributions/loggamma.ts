import { gammaQ, logGamma } from "../../numerics/special";
import { continuousLaw } from "./continuous";
import { positive, type Family } from "./family";
import { gammaLaw } from "./gamma";
import type { Law } from "./law";
import { TAIL_INDEX } from "./pareto";

export interface Loggamma {
  readonly kind: "loggamma";
  readonly shapelog: number;
  readonly ratelog: number;
}

function loggammaLaw({ shapelog: shape, ratelog: rate }: Loggamma): Law {
  const log = gammaLaw({ shape, rate });
  const mean = rate > 1 ? Math.exp(-shape * Math.log1p(-1 / rate)) : Infinity;
  const scale = Math.exp(((shape - 1) * Math.log(rate) - logGamma(shape)) / rate);
  return continuousLaw({
    min: 1,
    mean,
    variance: rate > 2 ? mean * mean * Math.expm1(shape * Math.log1p(1 / (rate * (rate - 2)))) : Infinity,
    tail: { kind: "power", index: rate, scale, logPower: shape - 1 },
    cdf: (x) => log.cdf(Math.log(x)),
    survival: (x) => log.survival(Math.log(x)),
    density: (x) => log.density(Math.log(x)) / x,
    quantile: (p) => Math.exp(log.quantile(p)),
    upperQuantile: (q) => Math.exp(log.upperQuantile(q)),
    stopLoss: (x) => mean * gammaQ(shape, (rate - 1) * Math.log(x)) - x * log.survival(Math.log(x)),
    sample: (random) => Math.exp(log.sample(random)),
  });
}

export const loggamma: Family<Loggamma> = {
  name: "loggamma",
  category: "distribution",
  doc:
    "`exp(G)` for a gamma variable G, with the mean `(1 - 1 / ratelog)^-shapelog`. " +
    "Its sizes start at 1: for another unit, use `scaled`.",
  example: "loggamma(shapelog: 2, ratelog: 4)",
  parameters: [
    positive("shapelog", "The shape of the logarithm of the size. At 1 the distribution is `pareto1`."),
    { ...TAIL_INDEX, name: "ratelog" },
  ],
  law: loggammaLaw,
};
