import { evenGrid, findPeak, type Peak } from "../../numerics/peak";
import { betaQ } from "../../numerics/special";
import { BETA_SHAPES, betaDensity } from "../distributions/beta";
import { OUT_OF_REACH, type Estimation } from "./estimator";
import type { Observations } from "./observations";

const SHAPES = evenGrid(Math.log(BETA_SHAPES.atLeast), Math.log(BETA_SHAPES.atMost), 1);

/** For sizes between 0 and 1. Those near 1 count too much to be condensed, and two sums say all there is. */
export function bestBeta({ sample, above, unit }: Observations): Estimation {
  const meanOf = (f: (size: number) => number): number =>
    sample.reduce((sum, size) => sum + f(size), 0) / sample.length;
  // Against the density at the mean, the terms stay small however large the shapes.
  const [fromZero, fromOne] = [
    meanOf((size) => Math.log(size / unit)),
    meanOf((size) => Math.log((1 - size) / (1 - unit))),
  ];
  const score = (a: number, b: number): number =>
    Math.log((unit * betaDensity(a, b, unit)) / betaQ(a, b, above)) + (a - 1) * fromZero + (b - 1) * fromOne;
  const bestGiven = (a: number): Peak => findPeak((x) => score(a, Math.exp(x)), SHAPES);
  const outer = findPeak((x) => bestGiven(Math.exp(x)).value, SHAPES);
  const shape1 = Math.exp(outer.at);
  const inner = bestGiven(shape1);
  if (outer.edge === "low") return { drift: "`shape1` falls to 0" };
  if (outer.edge || inner.edge) return OUT_OF_REACH;
  return { distribution: { kind: "beta", shape1, shape2: Math.exp(inner.at) }, score: inner.value };
}
