// The rows of a company, in the form of rows.js. Their truths are from a discrete Fourier transform outside Ruin.

const line = (name, x, arrivals, claims) => ({ name, premium: { kind: "loading", x }, arrivals, claims });
const varying = (mean, variation) => ({ kind: "negative_binomial", mean, size: 1 / variation ** 2 });
const limited = (distribution, limit) => ({ kind: "layer", distribution, limit });

let asked = 0;

/** The solver keeps the transforms of recent laws. So each run has laws of its own, which differ in the last digits. */
function insurer() {
  const nudge = 1 + 1e-15 * ++asked;
  const lognormal = (mean, sd) => ({ kind: "lognormal", mean, sd: sd * nudge });
  const pareto = { kind: "pareto", shape: 1.8, scale: 2000 * nudge };
  return {
    capital: 15_000,
    lines: [
      line("Motor", 0.08, varying(5000, 0.05), lognormal(3, 6)),
      line("Fire", 0.12, varying(200, 0.15), limited(lognormal(40, 160), 2000)),
      line("Storm", 0.4, { kind: "poisson", rate: 0.5 }, limited(pareto, 20_000)),
    ],
  };
}

const row = (name, share, scenario, truth, doubt) => ({
  name: `Insurer of three lines, ${name}`,
  share,
  questions: () => [{ model: insurer(), ...scenario }],
  isFresh: true,
  truths: [truth],
  doubt,
});

export const COMPANY = [
  row(
    "`value_at_risk` at 99.5%",
    82,
    { horizon: 1, quantity: { kind: "value_at_risk", level: 0.995 } },
    42773.3479551,
    1e-3,
  ),
  row(
    "ruin at five year ends",
    16.5,
    { horizon: 5, ruinCheck: { kind: "every", step: 1 }, quantity: { kind: "ruin" } },
    0.0187691677738,
    1e-9,
  ),
];
