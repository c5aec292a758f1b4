// The total in a layer, where the claims are a list of sizes. Its atoms at whole numbers of limits lie just where the
// yearly terms end, and no grid can part them from the sums beside them. But of Poisson claims, the number M of those that
// fill the layer is independent of the total R of the rest, so P(total > x) is the mean of P(R > x - M limit).
import { exactEstimate, type Answer } from "../../answers/answer";
import { linearSum } from "../../answers/linear";
import type { Steps } from "../../answers/steps";
import { fillPoisson } from "../../engines/appell/ordered-arrivals";
import { isIndependent } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { ifAtomsFit } from "../../laws/distributions/law";
import { asWholeNumber, TIE } from "../../numerics/common-unit";
import { sum } from "../../numerics/lists";
import type { NetProblem } from "../../problem";
import { poissonRate, steadyClaims } from "../../process/claim-stream";
import type { NetModel } from "../../process/process";

/** With more limits in the amount than this, no one of those atoms holds enough to matter. */
const MOST_LIMITS = 100;
/** Of a sum of that many Poisson masses. */
const ROUNDING = 1e-13;

/** The chance that a problem's total is above each amount, or at it too under `nonpositive`. */
export type ChancesAbove = (problem: NetProblem, amounts: readonly number[]) => Steps<Answer[]>;

/** The same for one amount and a total of claims of at most `limit`, with those of that size set apart where they can be. */
export function* withFullClaimsApart(
  problem: NetProblem,
  limit: number,
  amount: number,
  chancesAbove: ChancesAbove,
): Steps<Answer> {
  const limits = asWholeNumber(amount / limit) ?? amount / limit;
  const split = limits >= 1 && limits <= MOST_LIMITS ? splitAt(problem.model, limit) : undefined;
  if (!split) return (yield* chancesAbove(problem, [amount]))[0];

  // With this many that are full, or more, the rest do not matter.
  const enough = problem.ruinWhen === "nonpositive" ? Math.ceil(limits) : Math.floor(limits) + 1;
  const masses = new Float64Array(enough);
  fillPoisson(masses, enough, split.rateOfFull * problem.horizon);
  const amounts = Array.from(masses, (_, full) => (limits - full) * limit);
  const ofRest = split.rest ? yield* chancesAbove({ ...problem, model: split.rest }, amounts) : [];
  const ofFull = { ...exactEstimate(Math.max(0, 1 - sum([...masses])), ROUNDING), method: "auto" };
  const answer = linearSum(
    [[1, ofFull], ...ofRest.map((chance, full) => [masses[full], chance] as const)],
    "auto",
  );
  return { ...answer, converged: ofRest.every(({ converged }) => converged) };
}

function splitAt(total: NetModel, limit: number): { rateOfFull: number; rest?: NetModel } | undefined {
  const [rate, claims] = [poissonRate(total), steadyClaims(total)];
  if (!rate || !claims || total.covers || !isIndependent(total.dependence)) return undefined;
  const law = lawOf(claims);
  const atoms = law.atomicMass === 1 ? ifAtomsFit(() => law.atoms(limit * (1 - TIE)), undefined) : undefined;
  if (!atoms) return undefined;
  const rateOfFull = rate * law.survival(limit * (1 - TIE));
  const partial = atoms.filter(({ value, mass }) => value > 0 && mass > 0);
  const share = sum(partial.map(({ mass }) => mass));
  if (share === 0) return { rateOfFull };
  const [values, probabilities] = [
    partial.map(({ value }) => value),
    partial.map(({ mass }) => mass / share),
  ];
  return {
    rateOfFull,
    rest: {
      ...total,
      arrivals: { kind: "poisson", rate: rate * share },
      claims: { kind: "discrete", values, probabilities },
    },
  };
}
