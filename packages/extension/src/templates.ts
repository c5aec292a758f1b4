export interface Template {
  readonly label: string;
  readonly detail: string;
  readonly text: string;
}

/** What New Model offers. Each runs as it stands, and has something to slide. */
export const TEMPLATES: readonly Template[] = [
  {
    label: "Classical model",
    detail: "Poisson arrivals, independent claims and a steady premium",
    text: `// Click Run above the scenario, then move the sliders or edit any line.

/** The premium's margin over the expected claims. */
let margin = 20%
let mean_claim = 1.0

model Insurer {
  capital  = 10
  premium  = loading(margin)
  arrivals = poisson(rate: 2)
  claims   = exponential(mean: mean_claim)
}

scenario "Five years" for Insurer {
  horizon = 5
  expect ruin < 5%
}
`,
  },
  {
    label: "Dependent claims",
    detail: "Heavy-tailed claims that a copula ties together",
    text: `/** Kendall's tau between any two claims. At 0 they are independent. */
let tau = 0.3
let margin = 50%

model Insurer {
  capital    = 5
  premium    = loading(margin)
  arrivals   = poisson(rate: 1)
  claims     = pareto(shape: 4, scale: 2)
  // Rotated, so that it is the large claims that come together.
  dependence = clayton(tau: tau, rotated: true)
}

scenario "Five years" for Insurer {
  horizon = 5
}
`,
  },
  {
    label: "Required capital",
    detail: "The capital that holds the probability of ruin to a target",
    text: `/** The probability of ruin that can be borne. */
let target = 0.5%
let margin = 15%

model Insurer {
  capital  = 20
  premium  = loading(margin)
  arrivals = poisson(rate: 10)
  claims   = lognormal(mean: 1, sd: 1.5)
}

scenario "One year" for Insurer {
  horizon = 1
  report ruin, required_capital(target: target)
}
`,
  },
  {
    label: "Reinsurance",
    detail: "The risk, the cost and the profit at each retention of an excess-of-loss treaty",
    text: `let retention = 2
let reinsurer_margin = 40%

model Insurer {
  capital     = 10
  premium     = loading(20%)
  arrivals    = poisson(rate: 1)
  claims      = pareto(shape: 3, scale: 2)
  reinsurance = excess_of_loss(retention: retention, loading: reinsurer_margin)
}

scenario "The best retention" for Insurer {
  horizon = infinity
  sweep retention in [1, 1.5, 2, 3, 5, 10]
}
`,
  },
  {
    label: "A reinsurance programme",
    detail: "A tower of layers that can run out, with reinstatement premiums and a quoted cost",
    text: `/** How often the upper layer is restored in a year. */
let reinstatements = 1
let lower_cost = 6.0

model Insurer {
  capital     = 15
  premium     = loading(30%)
  arrivals    = poisson(rate: 20)
  claims      = layer(pareto(shape: 2.2, scale: 2.4), limit: 30)
  reinsurance = [
    excess_of_loss(retention: 5, limit: 5, cost: lower_cost),
    excess_of_loss(retention: 10, limit: 20, reinstatements: reinstatements, reinstatement_premium: 100%, loading: 40%)
  ]
}

scenario "Next year" for Insurer {
  horizon           = 1
  relative_accuracy = 3%
  report ruin, reinsurance_cost, expected_profit
}
`,
  },
  {
    label: "A company",
    detail: "Three lines of business, their total, and ruin at year ends",
    text: `/** The most that the company keeps of one storm. */
let retention = 5000
let storms = 0.5

model Motor {
  premium  = loading(8%)
  arrivals = negative_binomial(mean: 2000, sd: 120)
  claims   = lognormal(mean: 3, sd: 6)
}

model Fire {
  premium  = loading(12%)
  arrivals = negative_binomial(mean: 100, sd: 18)
  claims   = layer(lognormal(mean: 40, sd: 120), limit: 1500)
}

model Storm {
  premium     = loading(50%)
  arrivals    = poisson(rate: storms)
  claims      = pareto(shape: 2.5, scale: 3000)
  reinsurance = excess_of_loss(retention: retention, loading: 80%)
}

model Insurer {
  capital = 9000
  lines   = [Motor, Fire, Storm]
}

scenario "Three year ends" for Insurer {
  horizon    = 3
  ruin_check = every(1)
  report ruin, value_at_risk(level: 99.5%)
}
`,
  },
  {
    label: "Claims data",
    detail: "Observed losses, and a distribution fitted to them",
    text: `// These losses are made up. For your own, write data("claims.csv", column: "Loss").
let losses = [0.4, 0.7, 0.9, 1.1, 1.3, 1.6, 2.0, 2.4, 3.1, 4.5, 6.2, 11.8]
let years = 3.0
let margin = 20%

model Observed {
  capital  = 25
  premium  = loading(margin)
  arrivals = poisson(rate: count(losses) / years)
  claims   = empirical(losses)
}

model Fitted extends Observed {
  claims = fit(lognormal, data: losses)
}

scenario "Observed and fitted" for Observed, Fitted {
  horizon  = 2
  accuracy = 1e-4
}
`,
  },
  {
    label: "Ultimate ruin",
    detail: "No horizon, with the adjustment coefficient and Lundberg's bound",
    text: `let margin = 25%

model Insurer {
  capital  = 10
  premium  = loading(margin)
  arrivals = poisson(rate: 1)
  claims   = erlang(shape: 2, rate: 2)
}

scenario "In the long run" for Insurer {
  horizon = infinity
  report ruin, adjustment_coefficient, lundberg_bound
}
`,
  },
];
