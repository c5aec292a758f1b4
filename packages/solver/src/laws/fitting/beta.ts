import { evenGrid } from "../../numerics/peak";
import { betaQ } from "../../numerics/special";
import { BETA_SHAPES, betaDensity } from "../distributions/beta";
import { OUT_OF_REACH, type Estimation } from "./estimator";
import { survivalTerms, type Observations } from "./observations";
import { findSummit } from "./summit";

const SHAPES = evenGrid(Math.log(BETA_SHAPES.atLeast), Math.log(BETA_SHAPES.atMost), 1);

/** For sizes between 0 and 1. Those near 1 count too much to be condensed, and two sums say all there is. */
export function bestBeta(data: Observations): Estimation {
  const { sample, unit } = data;
  const meanOf = (f: (size: number) => number): number =>
    sample.reduce((sum, size) => sum + f(size), 0) / sample.length;
  // Against the density at the mean, the terms stay small however large the shapes.
  const [fromZero, fromOne] = [
    meanOf((size) => Math.log(size / unit)),
    meanOf((size) => Math.log((1 - size) / (1 - unit))),
  ];
  const score = (points: Observations, a: number, b: number): number =>
    Math.log(unit * betaDensity(a, b, unit)) +
    survivalTerms(points, (size) => Math.log(betaQ(a, b, size * unit))) +
    (a - 1) * fromZero +
    (b - 1) * fromOne;
  const { outer, inner } = findSummit(data, (points) => ({
    grid: SHAPES,
    given: (x) => ({ grid: SHAPES, score: (y) => score(points, Math.exp(x), Math.exp(y)) }),
  }));
  const shape1 = Math.exp(outer.at);
  if (outer.edge === "low") return { drift: "`shape1` falls to 0" };
  if (outer.edge || inner.edge) return OUT_OF_REACH;
  return { distribution: { kind: "beta", shape1, shape2: Math.exp(inner.at) }, score: inner.value };
}
