// What the rows are built from.

export const T = { op: "t" };
export const pareto = (shape, scale) => ({ kind: "pareto", shape, scale });
export const upperClayton = { kind: "clayton", theta: 1, rotated: true };

export function ask(capital, c, claims, horizon, { rate = 1, accuracy, ...more } = {}) {
  const model = {
    capital,
    premium: { kind: "rate", c },
    arrivals: { kind: "poisson", rate },
    claims,
    ...more,
  };
  return { model, horizon, accuracy, quantity: { kind: "ruin" } };
}

/** Figure 5b of Dimitrova, Kaishev and Zhao (2016), which the rows call the example. */
export const figure5b = (accuracy, capital = 5, horizon = 5) =>
  ask(capital, 1, pareto(4, 2), horizon, { dependence: upperClayton, accuracy });
export const FIGURE_5B = 0.068595608134;
/** The paths that simulate it to a 95% half-width of 1e-4. */
export const PATHS = 24.5e6;

/** A row of one question, which may take B / `share`. Its `truth` is known from elsewhere, to within `doubt`. */
export const one = (name, share, question, truth, doubt = 0) => ({
  name,
  share,
  questions: () => [question],
  truths: { 0: truth },
  doubt,
});

export function requireNear(value, truth, reach) {
  if (!(Math.abs(value - truth) <= reach)) throw new Error(`${value} is not within ${reach} of ${truth}.`);
}
