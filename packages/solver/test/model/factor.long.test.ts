import { expect, test } from "vitest";
import { hiddenFactorOf } from "../../src/laws/dependence";

const COPULAS = {
  clayton: (u, v, theta) => (u ** -theta + v ** -theta - 1) ** (-1 / theta),
  gumbel: (u, v, theta) => Math.exp(-(((-Math.log(u)) ** theta + (-Math.log(v)) ** theta) ** (1 / theta))),
  frank: (u, v, theta) => {
    const [a, b, c] = [u, v, 1].map((x) => Math.exp(-theta * x));
    return -Math.log((a + b - a * b - c) / (1 - c)) / theta;
  },
  joe: (u, v, theta) =>
    1 - ((1 - u) ** theta + (1 - v) ** theta - ((1 - u) * (1 - v)) ** theta) ** (1 / theta),
};

function jointCdf(spec, levels) {
  const factor = hiddenFactorOf(spec)!;
  const scores = levels.map((u) => factor.score(u, 1 - u));
  return factor
    .rule(3, 1e-16)
    .reduce(
      (sum, { weight, at }) => sum + scores.reduce((p, score) => p * factor.cdfGiven(score, at), weight),
      0,
    );
}

const archimedean = Object.keys(COPULAS).flatMap((kind) =>
  [0.001, 0.3, 2, 49].map((strength) => ({
    kind,
    theta: strength + (kind === "gumbel" || kind === "joe" ? 1 : 0),
  })),
);

test.each(archimedean)("averaging over the factor gives the copula of $kind($theta)", (spec) => {
  for (const [u, v] of [
    [0.3, 0.6],
    [0.01, 0.02],
    [0.99, 0.995],
  ]) {
    expect(jointCdf(spec, [u, v])).toBeCloseTo(COPULAS[spec.kind](u, v, spec.theta), 9);
    const rotated = u + v - 1 + COPULAS[spec.kind](1 - u, 1 - v, spec.theta);
    expect(jointCdf({ ...spec, rotated: true }, [u, v])).toBeCloseTo(rotated, 9);
  }
});

const elliptical = [0.001, 0.5, 0.99].flatMap((rho) => [
  { kind: "gaussian", rho },
  ...[0.2, 1, 4, 1e6].map((df) => ({ kind: "student", rho, df })),
]);

test.each(elliptical)("$kind($rho, $df) has uniform margins and Sheppard's orthant probability", (spec) => {
  for (const u of [1e-6, 0.2, 0.4999, 0.9]) expect(jointCdf(spec, [u]) / u).toBeCloseTo(1, 8);
  expect(jointCdf(spec, [0.5, 0.5])).toBeCloseTo(0.25 + Math.asin(spec.rho) / (2 * Math.PI), 10);
});
