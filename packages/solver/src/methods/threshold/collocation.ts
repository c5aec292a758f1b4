import { inverse, Matrix } from "ml-matrix";
import { lazy } from "../../numerics/lazy";
import { gaussLegendre } from "../../numerics/quadrature";

/** Of the Gauss Runge-Kutta method, whose order is twice this. The paper's midpoint rule has a single stage. */
export const STAGES = 10;

/** The weights of the stages in an integral from the start of a step to a share of it. */
export function weightsUpTo(share: number): Float64Array {
  const { nodes, weights } = gaussLegendre(STAGES);
  const result = new Float64Array(STAGES);
  for (let stage = 0; stage < STAGES; stage++) {
    for (let point = 0; point < STAGES; point++) {
      let term = share * weights[point];
      for (let other = 0; other < STAGES; other++) {
        if (other !== stage) term *= (share * nodes[point] - nodes[other]) / (nodes[stage] - nodes[other]);
      }
      result[stage] += term;
    }
  }
  return result;
}

const butcherMatrix = lazy(
  () => new Matrix(gaussLegendre(STAGES).nodes.map((node) => [...weightsUpTo(node)])),
);

/** Writes the stage values of x' = rate x + force, over one step from `start`. */
export type StageSolver = (start: number, force: Float64Array, stages: Float64Array) => void;

export function stageSolver(rate: number, step: number): StageSolver {
  const implicit = inverse(Matrix.eye(STAGES).sub(Matrix.mul(butcherMatrix(), rate * step)));
  const response = Float64Array.from(implicit.mmul(butcherMatrix()).mul(step).to1DArray());
  return (start, force, stages) => {
    for (let i = 0; i < STAGES; i++) {
      let rise = 0;
      for (let j = 0; j < STAGES; j++) rise += response[i * STAGES + j] * (rate * start + force[j]);
      stages[i] = start + rise;
    }
  };
}
