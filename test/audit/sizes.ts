// Every distribution of claims, with a mean near 1.

/** Each gives a function of the money unit, so that the same model can be written in any unit. */
export function drawSizes({ nice, between, evenly, choose, oneOf }) {
  const scaled = (kind, fixed, amounts) => (unit) => ({
    kind,
    ...fixed,
    ...Object.fromEntries(Object.entries(amounts).map(([name, amount]) => [name, amount * unit])),
  });
  const lognormal = (mean, sd) => scaled("lognormal", {}, { mean, sd });
  const pareto = (shape) => scaled("pareto", { shape }, { scale: Math.max(shape - 1, 0.3) });
  const exponential = (mean) => scaled("exponential", {}, { mean });
  const mixture = (weight, first, second) => (unit) => ({
    kind: "mixture",
    weights: [1 - weight, weight],
    parts: [first(unit), second(unit)],
  });
  const discrete = (values) => (unit) => ({
    kind: "discrete",
    values: values.map((x) => x * unit),
    probabilities: [0.5, 0.3, 0.2],
  });
  const losses = (count) =>
    Array.from({ length: count }, () => Number((0.4 * evenly(1e-3, 1) ** -0.6).toFixed(5)));
  const withShape = (kind, shape, name = "scale") => scaled(kind, { shape }, { [name]: 1 / shape });
  return choose([
    [4, "exponential", () => exponential(1)],
    [2, "gamma", () => withShape("gamma", between(0.2, 30))],
    [1, "erlang", () => withShape("erlang", oneOf(2, 3, 10))],
    [2, "weibull", () => scaled("weibull", { shape: between(0.4, 5) }, { scale: 1 })],
    [3, "lognormal", () => lognormal(1, between(0.05, 5))],
    [0.5, "nearly constant", () => withShape("gamma", between(100, 1e5))],
    [3, "pareto", () => pareto(between(1.2, 8))],
    [0.3, "no mean", () => pareto(evenly(0.5, 1))],
    [2, "pareto1", () => scaled("pareto1", { shape: between(1.3, 5) }, { min: nice(between(0.3, 0.9)) })],
    [1, "burr", () => scaled("burr", { shape1: between(1, 3), shape2: between(1.3, 4) }, { scale: 1 })],
    [
      1,
      "gpd",
      () =>
        scaled(
          "gpd",
          { shape: evenly(-0.6, 0.6) },
          { scale: 0.8, location: oneOf(0, nice(evenly(0.1, 0.5))) },
        ),
    ],
    [1, "inverse_gaussian", () => scaled("inverse_gaussian", {}, { mean: 1, shape: between(0.1, 20) })],
    [1, "uniform", () => scaled("uniform", {}, { min: nice(evenly(0, 0.9)), max: nice(evenly(1.5, 3)) })],
    [0.5, "constant", () => scaled("constant", {}, { x: nice(between(0.5, 2)) })],
    [1, "discrete", () => discrete([nice(between(0.2, 0.6)), nice(between(0.9, 1.4)), nice(between(2, 5))])],
    [
      1,
      "mixture",
      () => mixture(between(0.01, 0.3), exponential(between(0.2, 1)), lognormal(3, between(0.1, 5))),
    ],
    [
      0.7,
      "mixture with an atom",
      () => mixture(0.15, exponential(1), scaled("constant", {}, { x: nice(between(0.5, 4)) })),
    ],
    [
      1,
      "truncated",
      () =>
        ((below) => (unit) => ({ kind: "truncated", distribution: pareto(2)(unit), below: below * unit }))(
          nice(between(2, 20)),
        ),
    ],
    [
      0.7,
      "phase_type",
      () =>
        ((a) => (unit) => ({
          kind: "phase_type",
          initial: [0.6, 0.4],
          rates: [
            [-a / unit, 1 / unit],
            [0.1 / unit, -0.8 / unit],
          ],
        }))(between(1.5, 9)),
    ],
    [
      0.7,
      "empirical",
      () =>
        ((data) => (unit) => ({ kind: "empirical", data: data.map((x) => x * unit) }))(
          losses(oneOf(30, 300)),
        ),
    ],
    [0.7, "geometric", () => ((p) => () => ({ kind: "geometric", p }))(evenly(0.3, 0.9))],
    [0.7, "logarithmic", () => ((p) => () => ({ kind: "logarithmic", p }))(evenly(0.2, 0.9))],
  ]);
}
