import type { Estimate } from "../../answers/answer";
import type { ClaimLaw, ClaimMixture } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions/law";
import { checkDeadline } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import { zeros, type Values } from "./values";

/** Solves on one coarse grid. Its errors leave out that grid's own: it need only change with the law as the truth does. */
export type CoarseSolver = (law: ClaimLaw, tolerances: Float64Array) => Values;

/** What the average calls for the answers given the hidden variable. */
export interface IndependentEngine {
  /** Draws one law from the mixture, and takes the claims to be independent with that law. */
  solve(problem: RuinProblem, mixture: ClaimMixture): Estimate[];
  /** Whether the user asked for the answer on one grid, so that no formula may stand in for `solve`. */
  readonly isGridFixed?: boolean;
  /** Whether it has no grid on which a mixture would share work. It is then only given one law at a time. */
  readonly isGridless?: boolean;
  /** Undefined where solving is as quick. */
  coarseSolver?(shape: ClaimLaw): CoarseSolver | undefined;
  /** A common shock as one mixture over the shared size. Undefined where that does not pay. */
  shockMixture?(problem: RuinProblem, marginal: Law, chance: number): ClaimMixture | undefined;
}

/** An earlier answer serves up to this many times the new tolerance. The nodes aim at under half of the whole. */
const SLACK = 1.5;

/** The value and the error where all that is known is that it is a probability. */
const UNSOLVED = 0.5;

function unsolved(cells: number): Values {
  const unknown = zeros(cells);
  unknown.values.fill(UNSOLVED);
  unknown.errors.fill(UNSOLVED);
  return unknown;
}

/** The conditional probabilities at the nodes of a quadrature, each solved again only if more accuracy is needed. */
export class NodeCache {
  private readonly known = new Map<string | number, { result: Values; asked: number[] }>();

  deadline: number;

  constructor(private readonly problem: RuinProblem) {
    this.deadline = problem.deadline;
  }

  /** A cell whose tolerance is Infinity is left as it is. */
  get(key: string | number, tolerances: Float64Array, solve: (problem: RuinProblem) => Estimate[]): Values {
    const [{ cells }, deadline] = [this.problem, this.deadline];
    const { result = unsolved(cells.length), asked = cells.map(() => Infinity) } = this.known.get(key) ?? {};
    const isStale = (i: number): boolean =>
      tolerances[i] < Infinity &&
      (asked[i] === Infinity || Math.min(asked[i], result.errors[i]) > SLACK * tolerances[i]);
    const stale = cells.map((_, i) => i).filter(isStale);
    if (stale.length === 0) return result;
    checkDeadline(deadline);
    const wanted = stale.map((i) => Object.assign({}, cells[i], { tolerance: tolerances[i] }));
    const estimates = solve({ ...this.problem, cells: wanted, deadline, overtime: undefined });
    checkDeadline(deadline);
    stale.forEach((cell, i) => {
      const { value, error, errorKind } = estimates[i];
      result.values[cell] = value ?? UNSOLVED;
      result.errors[cell] = error ?? UNSOLVED;
      result.exact &&= errorKind === "exact";
      asked[cell] = tolerances[cell];
    });
    this.known.set(key, { result, asked });
    return result;
  }
}
