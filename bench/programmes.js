// The rows of reinsurance with yearly terms, in the form of rows.js. Their truths are from a discrete Fourier transform
// outside Ruin. The first is the example of Sundt (1991).

let asked = 0;

/** The solver keeps the prices and the transforms of recent laws. So each run has its own, which differ in the last digits. */
const nudged = (amount) => amount * (1 + 1e-15 * ++asked);

const covered = (rate, claims, terms) => ({
  capital: 100,
  premium: { kind: "rate", c: 400 },
  arrivals: { kind: "poisson", rate },
  claims,
  reinsurance: { kind: "excess_of_loss", ...terms },
});

export const PROGRAMMES = [
  {
    name: "The price of a layer with two reinstatements",
    share: 165,
    questions: () => [
      {
        model: covered(
          0.5,
          { kind: "pareto", shape: 1.2, scale: nudged(100) },
          {
            retention: 0,
            limit: 100,
            aggregate_deductible: 100,
            reinstatements: 2,
            reinstatement_premium: 1,
            loading: 0,
          },
        ),
        horizon: 1,
        quantity: { kind: "reinsurance_cost" },
      },
    ],
    isFresh: true,
    truths: [4.31935038075],
    doubt: 1e-6,
  },
  {
    name: "`value_at_risk` at 99.5%, net of a layer without reinstatements",
    share: 11,
    questions: () => [
      {
        model: covered(
          5,
          { kind: "exponential", mean: nudged(2) },
          { retention: 3, limit: 4, reinstatements: 0, loading: 0.3 },
        ),
        horizon: 1,
        relativeAccuracy: 1e-4,
        quantity: { kind: "value_at_risk", level: 0.995 },
      },
    ],
    isFresh: true,
    truths: [27.5872399162],
    doubt: 1e-6,
  },
];
