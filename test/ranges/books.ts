// Known models, each with a way to draw its claims that owes nothing to the solver's distributions.

const exponential = (random) => -Math.log(random());
const normal = (random) => Math.sqrt(2 * exponential(random)) * Math.cos(2 * Math.PI * random());

const LAWS = {
  gamma: {
    name: "Gamma, shape 2",
    claims: "gamma(shape: 2, rate: 1)",
    draw: (random) => exponential(random) + exponential(random),
  },
  lognormal: {
    name: "Lognormal, sdlog 1.5",
    claims: "lognormal(meanlog: 0, sdlog: 1.5)",
    draw: (random) => Math.exp(1.5 * normal(random)),
  },
  pareto: {
    name: "Pareto, shape 1.7",
    claims: "pareto(shape: 1.7, scale: 1)",
    draw: (random) => random() ** (-1 / 1.7) - 1,
  },
};

const fit = (family) => `fit(${family}, data: losses)`;
const OBSERVED = "empirical(losses)";
const SPLICED = "spliced(body: empirical(losses), tail: fit(gpd, data: losses, above: 2), at: 2)";
const COVER = "excess_of_loss(retention: 5, cost: 50)";

export const YEARS = 10;

/** `rate` is of the claims in a year. */
export const BOOKS = [
  { ...LAWS.gamma, rate: 50, read: fit("gamma") },
  { ...LAWS.gamma, rate: 100, read: OBSERVED },
  { ...LAWS.lognormal, rate: 50, read: fit("lognormal") },
  { ...LAWS.lognormal, rate: 12, read: fit("lognormal") },
  { ...LAWS.lognormal, rate: 3, read: fit("lognormal") },
  { ...LAWS.pareto, rate: 50, read: fit("pareto") },
  { ...LAWS.pareto, rate: 100, read: SPLICED },
  { ...LAWS.pareto, rate: 100, read: OBSERVED, cover: COVER },
  { ...LAWS.pareto, rate: 100, read: OBSERVED },
];
