import { hiddenFactorOf, sharedChanceOf } from "../../../laws/dependence";
import type { Serial } from "../../../laws/dependence/spec";
import type { Atom } from "../../../laws/distributions/law";
import { TIE } from "../../../numerics/common-unit";
import { lazy } from "../../../numerics/lazy";
import { Walk } from "../walk";
import type { CellRisk } from "./cell-risk";
import {
  NEGLIGIBLE_FACTOR,
  nodeCount,
  repeatEach,
  serialMemory,
  survivalsGiven,
  type Tails,
} from "./dependence";
import { COPULA_COST, LAW_COST, STATE_COST, STEP_COST, type JointLaw } from "./joint-law";
import { sumGraph, sumGraphSize, type SumGraph } from "./sums";

/** The cost of finding a move of the graph. It also keeps the graph within memory. */
const SEARCH_COST = 500;

/** The amounts that the funds could pay. */
function payableAtoms({ law, funds }: CellRisk): readonly Atom[] {
  return law.atoms(funds * (1 + 2 * TIE));
}

/** The marginal's tails under the first amount, and at each. */
function edgesOf({ law }: CellRisk, amounts: readonly number[]): Tails[] {
  return [-1, ...amounts].map((amount) => ({ below: law.cdf(amount), above: law.survival(amount) }));
}

function independentWalk(risk: CellRisk, graph: SumGraph, masses: ArrayLike<number>): Walk {
  const weights = new Float64Array(graph.amounts.length);
  for (let i = 0; i < weights.length; i++) weights[i] = masses[graph.amounts[i]];
  return new Walk(risk.meanCount, graph.delays, { ...graph, weights }, undefined, risk.checkTime);
}

/** Each amount is a class of its own, so nothing is approximated. */
function serialWalk(risk: CellRisk, serial: Serial, graph: SumGraph, atoms: readonly Atom[]): Walk {
  const edges = edgesOf(
    risk,
    atoms.map(({ value }) => value),
  );
  const memory = serialMemory(serial, edges, risk.checkTime);
  const { size: count } = memory;
  const starts = new Int32Array(graph.delays.length * count + 1).map((_, state) => {
    const sum = Math.floor(state / count);
    return Math.min(graph.starts[sum] + Math.max(0, (state % count) - 1), graph.starts[sum + 1] ?? Infinity);
  });
  const targets = graph.targets.map((sum, i) => sum * count + graph.amounts[i] + 1);
  const weights = Float64Array.from(graph.amounts, (amount) => atoms[amount].mass);
  const delays = repeatEach(graph.delays, count);
  return new Walk(risk.meanCount, delays, { starts, targets, weights }, memory, risk.checkTime);
}

/** The joint mass function of up to `depth` discrete claims. */
export function discreteLaw(risk: CellRisk, depth: number): JointLaw {
  const { dependence, funds, law, meanCount } = risk;
  const atoms = payableAtoms(risk);
  const amounts = atoms.map(({ value }) => value);
  const masses = atoms.map(({ mass }) => mass);
  const graph = lazy(() => sumGraph(risk, amounts, depth));
  const { sums, moves } = sumGraphSize(amounts, funds, depth);
  const costOf = (walks: number, steps: number): number =>
    SEARCH_COST * moves + walks * (steps * (moves + STATE_COST * sums + STEP_COST) + LAW_COST * atoms.length);
  const massError = 4 * Number.EPSILON * (1 + meanCount);
  const exact = { refinesSums: false, hidden: "exact", massError } as const;

  if (dependence?.kind === "serial") {
    const classes = atoms.length + 1;
    return {
      ...exact,
      massError: 4 * massError * classes,
      walks: () => [{ weight: 1, walk: serialWalk(risk, dependence, graph(), atoms) }],
      cost: (_, steps) =>
        costOf(1, steps) + steps * sums * classes * (classes / 2 + STATE_COST) + COPULA_COST * classes ** 2,
    };
  }

  const factor = hiddenFactorOf(dependence);
  if (factor) {
    return {
      ...exact,
      hidden: "factor",
      massError: massError * Math.sqrt(atoms.length + 1) + 4 * NEGLIGIBLE_FACTOR,
      *walks({ hidden }) {
        const given = survivalsGiven(factor, edgesOf(risk, amounts));
        for (const { weight, at } of factor.rule(hidden, NEGLIGIBLE_FACTOR)) {
          const above = given(at);
          yield {
            weight,
            walk: independentWalk(
              risk,
              graph(),
              amounts.map((_, i) => above[i] - above[i + 1]),
            ),
          };
        }
      },
      cost: ({ hidden }, steps) => costOf(nodeCount(dependence, hidden), steps),
    };
  }

  const shared = dependence ? (sharedChanceOf(dependence) ?? 0) : 0;
  if (shared === 0) {
    return {
      ...exact,
      walks: () => [{ weight: 1, walk: independentWalk(risk, graph(), masses) }],
      cost: (_, steps) => costOf(1, steps),
    };
  }
  // Given the shared size, the claims are independent. The last walk is for a size that can never be paid.
  const sizeMasses = [...masses, law.survival(amounts.at(-1) ?? -1)];
  const walkGiven = (size: number): Walk =>
    shared === 1
      ? independentWalk(risk, sumGraph(risk, amounts.slice(size, size + 1), depth), [1])
      : independentWalk(
          risk,
          graph(),
          masses.map((mass, i) => (1 - shared) * mass + (i === size ? shared : 0)),
        );
  return {
    ...exact,
    *walks() {
      for (const [size, weight] of sizeMasses.entries())
        if (weight > 0) yield { weight, walk: walkGiven(size) };
    },
    cost: (_, steps) =>
      shared === 1
        ? sizeMasses.length * steps * (STATE_COST * depth + STEP_COST)
        : costOf(sizeMasses.length, steps),
  };
}
