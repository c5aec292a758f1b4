import { TIE } from "../../numerics/common-unit";
import { memo } from "../../numerics/memo";
import { Random } from "../../numerics/random";
import { claimSampler, hiddenFactorOf, isIndependent, sharedChanceOf, type Dependence } from "../dependence";
import type { HiddenFactor } from "../dependence/factor";
import { pairCdfOf } from "../dependence/pair-copula";
import type { Level } from "../dependence/pairs/pair";
import type { Serial } from "../dependence/spec";
import type { Law } from "../distributions/law";

/** Claims that are whole multiples of `unit`, and positive. Those over `top` units all count as `top + 1`. */
export interface ClaimGrid {
  readonly unit: number;
  readonly top: number;
}

export interface JointMass {
  /** The log of the chance that the first claims are these numbers of units. */
  logMass(units: ArrayLike<number>): number;
  /** An estimate of the errors of all the masses of any one number of claims, added up. */
  readonly error: number;
  /** How many products a mass adds up. */
  readonly terms: number;
}

/** The mass of the hidden factor's tails that is left out. */
const NEGLIGIBLE = 1e-12;
const MOST_TABLE_ENTRIES = 4e6;
const MOST_REMEMBERED = 2e5;
const TRIAL_PATHS = 32;
/** Two levels this close leave the finer one with about the square of it. */
const AGREEMENT = 1e-5;

export function unitsOf(amount: number, { unit, top }: ClaimGrid): number {
  return amount > top * unit * (1 + 4 * TIE) ? top + 1 : Math.round(amount / unit);
}

/** The two tails at 0, 1, ..., top + 1 units. */
function levelsOf(law: Law, { unit, top }: ClaimGrid): Level[] {
  const amounts = Array.from({ length: top + 1 }, (_, units) => units * unit * (1 + 4 * TIE));
  return [...amounts.map((x) => ({ below: law.cdf(x), above: law.survival(x) })), { below: 1, above: 0 }];
}

/** Each mass comes from the tail that has its digits. */
function massesOf(levels: readonly Level[]): Float64Array {
  return Float64Array.from(levels, ({ below, above }, i) =>
    i === 0 ? 0 : Math.max(0, below < 0.5 ? below - levels[i - 1].below : levels[i - 1].above - above),
  );
}

/** Claims that are independent given one of several cases: a sum of positive terms. */
function mixture(weights: ArrayLike<number>, massesGiven: readonly Float64Array[], error: number): JointMass {
  const logWeights = Float64Array.from(weights, Math.log);
  const columns = Array.from(massesGiven[0], (_, units) =>
    logWeights.map((_, node) => Math.log(massesGiven[node][units])),
  );
  const terms = logWeights.length;
  const logs = new Float64Array(terms);
  return {
    error,
    terms,
    logMass(units) {
      logs.set(logWeights);
      for (let i = 0; i < units.length; i++) {
        const column = columns[units[i]];
        for (let node = 0; node < terms; node++) logs[node] += column[node];
      }
      let [largest, sum] = [-Infinity, 0];
      for (let node = 0; node < terms; node++) if (logs[node] > largest) largest = logs[node];
      for (let node = 0; node < terms; node++)
        if (logs[node] > largest - 40) sum += Math.exp(logs[node] - largest);
      return largest + Math.log(sum);
    },
  };
}

/** For claims that are all tied alike, a mass depends on the amounts but not on their order. */
function remembering(joint: JointMass, amounts: number): JointMass {
  // A character for each amount makes the quickest key, as long as there are enough of them.
  if (amounts >= 2 ** 16) return joint;
  const logMassOf = memo((text: string) => joint.logMass(text.split("").map((unit) => unit.charCodeAt(0))), {
    capacity: MOST_REMEMBERED,
  });
  return {
    ...joint,
    logMass: (units) =>
      logMassOf(Reflect.apply(String.fromCharCode, null, new Uint16Array(units).sort()) as string),
  };
}

function sharedSize(chance: number, masses: Float64Array): JointMass {
  const sizes = [...masses.keys()].filter((units) => masses[units] > 0);
  const massesGiven = sizes.map((shared) =>
    masses.map((mass, units) => (1 - chance) * mass + (units === shared ? chance : 0)),
  );
  return mixture(
    sizes.map((shared) => masses[shared]),
    massesGiven,
    0,
  );
}

/** The mean relative change of the masses of paths drawn from the law itself estimates the sum of all the changes. */
function overFactor(factor: HiddenFactor, levels: readonly Level[], trials: readonly number[][]): JointMass {
  const scores = levels.map(({ below, above }) => (below > 0 && above > 0 ? factor.score(below, above) : 0));
  const levelsGiven = (at: readonly number[]): Level[] =>
    levels.map((level, i) =>
      level.below > 0 && level.above > 0
        ? { below: factor.cdfGiven(scores[i], at), above: factor.survivalGiven(scores[i], at) }
        : level,
    );
  let coarser: number[] | undefined;
  for (let level = 1; ; level++) {
    const nodes = factor.rule(level, NEGLIGIBLE);
    const joint = mixture(
      nodes.map(({ weight }) => weight),
      nodes.map(({ at }) => massesOf(levelsGiven(at))),
      1,
    );
    const logs = trials.map((units) => joint.logMass(units));
    const changes = logs.map((log, i) =>
      coarser && log > -Infinity ? Math.abs(Math.expm1(coarser[i] - log)) : 1,
    );
    const change = Math.min(1, changes.reduce((sum, each) => sum + each) / trials.length);
    const isLargest = 4 * nodes.length * (levels.length + trials[0].length) > MOST_TABLE_ENTRIES;
    if (change <= AGREEMENT || (isLargest && coarser))
      return remembering({ ...joint, error: change + NEGLIGIBLE }, levels.length);
    coarser = logs;
  }
}

/** The chance of two amounts in a row is the copula's volume of their rectangle. */
function chain(spec: Serial, levels: readonly Level[], mostClaims: number): JointMass {
  const cdf = pairCdfOf(spec);
  const masses = massesOf(levels);
  const size = levels.length;
  const corners = new Map<number, number>();
  const corner = (i: number, j: number): number => {
    const value = corners.get(i * size + j) ?? cdf(levels[i], levels[j]);
    corners.set(i * size + j, value);
    return value;
  };
  const logSteps: Float64Array[] = [];
  const logStep = (i: number, j: number): number => {
    const row = (logSteps[i] ??= new Float64Array(size).fill(NaN));
    if (Number.isNaN(row[j])) {
      const volume = corner(i, j) - corner(i - 1, j) - (corner(i, j - 1) - corner(i - 1, j - 1));
      const both = Math.min(volume, masses[i], masses[j]);
      row[j] = both > 0 ? Math.log(both / masses[i]) : -Infinity;
    }
    return row[j];
  };
  return {
    error: 4e-15 * mostClaims * size ** 2,
    terms: 1,
    logMass(units) {
      let log = units.length > 0 ? Math.log(masses[units[0]]) : 0;
      for (let i = 1; i < units.length && log > -Infinity; i++) log += logStep(units[i - 1], units[i]);
      return log;
    },
  };
}

/** The joint mass function of up to `mostClaims` claims. Every dependence has one. */
export function jointMassOf(
  dependence: Dependence | undefined,
  law: Law,
  grid: ClaimGrid,
  mostClaims: number,
): JointMass {
  const levels = levelsOf(law, grid);
  if (isIndependent(dependence)) return mixture([1], [massesOf(levels)], 0);
  if (dependence?.kind === "serial") return chain(dependence, levels, mostClaims);
  const factor = hiddenFactorOf(dependence);
  if (!factor) return sharedSize(sharedChanceOf(dependence) ?? 1, massesOf(levels));

  const sampler = claimSampler(dependence, law, new Random(0));
  const trials = Array.from({ length: TRIAL_PATHS }, () => {
    sampler.startPath();
    const scores = Array.from({ length: mostClaims }, () => sampler.nextScore());
    return scores.map((score) => unitsOf(sampler.claimAt?.(score) ?? score, grid));
  });
  return overFactor(factor, levels, trials);
}
