import type { Walk } from "../walk";

/** How finely what cannot be summed exactly is resolved. Both count from 0. */
export interface Resolution {
  /** The partial sums of continuous claims. */
  readonly sums: number;
  /** The hidden factor, or the size of the last claim under `serial`. */
  readonly hidden: number;
}

export interface WeightedWalk {
  readonly weight: number;
  readonly walk: Walk;
}

/** The joint law of the claims, as a mixture of walks. */
export interface JointLaw {
  readonly refinesSums: boolean;
  readonly hidden: "exact" | "factor" | "classes";
  /** What the masses themselves may be off by, in all. */
  readonly massError: number;
  walks(resolution: Resolution): Iterable<WeightedWalk>;
  /** About how many multiplications it takes to build the walks and take `steps` steps of each. Always quick. */
  cost(resolution: Resolution, steps: number): number;
}

/** The cost of a step for each state, apart from its moves. */
export const STATE_COST = 12;
/** The cost of a step of the smallest walk. */
export const STEP_COST = 400;
/** The cost of evaluating a distribution function, or a copula. */
export const LAW_COST = 60;
export const COPULA_COST = 1000;
