import type { Finding } from "../../catalog/entry";
import { argumentError, limitError, rangeError } from "../../catalog/findings";
import { formatNumber } from "../../numerics/format";
import { lazy } from "../../numerics/lazy";
import { sum } from "../../numerics/lists";
import { matrixExponential } from "../../numerics/matrix-exponential";
import { exponentialLaw } from "./exponential";
import { checkWeights, normalise, probabilityList, type Family } from "./family";
import { indexPicker, smoothQuantiles } from "./inversion";
import type { Law, Tail } from "./law";
import { exactMgf, type Mgf } from "./mgf";
import { decayRate, exitRate, factorise, reachable, type Rates } from "./phase-chain";
import { MAX_PHASES, type Phases } from "./phases";

export interface PhaseType {
  readonly kind: "phase_type";
  readonly initial: readonly number[];
  readonly rates: Rates;
}

/** Inverting the cdf costs about as much as this many jumps of the chain for each entry of `rates`. */
const JUMPS_PER_RATE = 100;

/** Sums over the phases of `weights`, so a state may have the end of the claim as one more entry. */
function dot(weights: readonly number[], state: readonly number[]): number {
  return weights.reduce((total, weight, i) => total + weight * state[i], 0);
}

/** `remaining` is the mean time to the end from each phase. */
function phaseTypeMgf({ initial, rates }: Phases, remaining: readonly number[], decay: number): Mgf {
  /** initial (-rates - r I)^-1 b. */
  function resolvent(r: number, b: readonly number[]): number {
    const solve = r < decay ? factorise(rates, r) : undefined;
    return solve ? dot(initial, solve(b)) : Infinity;
  }
  function log(r: number): number {
    const excess =
      r *
      resolvent(
        r,
        initial.map(() => 1),
      );
    return excess > -0.5 ? Math.log1p(excess) : Math.log(resolvent(r, rates.map(exitRate)));
  }
  return exactMgf(decay, log, (r) => r * (r * resolvent(r, remaining)), 2 * rates.length);
}

function phaseTypeLaw(spec: PhaseType): Law {
  const used = reachable(
    spec.initial.map((probability) => probability > 0),
    (i, j) => spec.rates[i][j] > 0,
  );
  const initial = normalise(used.map((i) => spec.initial[i]));
  const rates = used.map((i) => used.map((j) => spec.rates[i][j]));
  const exits = rates.map(exitRate);
  if (exits.every((rate) => rate === exits[0])) return exponentialLaw(1 / exits[0], exits[0]);

  const solve = factorise(rates);
  if (!solve) throw new RangeError("The chain of a `phase_type` must end from every phase.");
  const end = used.length;
  const ones = exits.map(() => 1);
  const remaining = solve(ones);
  const mean = dot(initial, remaining);
  const tail = lazy((): Tail => ({ kind: "light", rate: decayRate(rates) }));

  const generator = [...rates.map((row, i) => [...row, exits[i]]), new Array<number>(end + 1).fill(0)];
  const advance = matrixExponential(generator);
  const start = [...initial, 0];
  const stateAt = (x: number): number[] => advance(start, x);
  const cdf = (x: number): number => (x <= 0 ? 0 : x === Infinity ? 1 : Math.min(1, stateAt(x)[end]));
  const survival = (x: number): number =>
    x <= 0 ? 1 : x === Infinity ? 0 : Math.min(1, dot(ones, stateAt(x)));
  const density = (x: number): number => (x < 0 || x === Infinity ? 0 : dot(exits, stateAt(x)));
  const inside = smoothQuantiles(
    { cdf, survival, density },
    (p, q) => -mean * (p < q ? Math.log1p(-p) : Math.log(q)),
  );

  const meanJumps = dot(initial, solve(rates.map((row, i) => -row[i])));
  const isLongWalk = meanJumps > JUMPS_PER_RATE * end * end;
  const firstPhase = indexPicker(initial);
  const nextPhase = rates.map((_, i) => indexPicker(normalise(generator[i].with(i, 0))));
  return {
    mean,
    variance: 2 * dot(initial, solve(remaining)) - mean * mean,
    get tail() {
      return tail();
    },
    atomicMass: 0,
    kinks: [],
    originPowers: [],
    mgf: () => phaseTypeMgf({ initial, rates }, remaining, decayRate(rates)),
    phases: () => ({ initial, rates }),
    cdf,
    survival,
    density,
    atoms: () => [],
    quantile: (p) => (p <= 0 ? 0 : p >= 1 ? Infinity : inside.quantile(p)),
    upperQuantile: (q) => (q >= 1 ? 0 : q <= 0 ? Infinity : inside.upperQuantile(q)),
    stopLoss: (x) => (x <= 0 ? mean - x : x === Infinity ? 0 : dot(remaining, stateAt(x))),
    sample(random) {
      if (isLongWalk) return inside.upperQuantile(random.uniform());
      let size = 0;
      for (
        let phase = firstPhase(random.uniform());
        phase < end;
        phase = nextPhase[phase](random.uniform())
      ) {
        size -= random.exponential() / rates[phase][phase];
      }
      return size;
    },
  };
}

function checkRow(row: readonly number[], i: number, rates: Rates): Finding[] {
  const name = `Row ${i + 1} of \`rates\``;
  if (row.length !== rates.length) {
    const message = `${name} has length ${row.length}, but it needs ${rates.length}: one rate for each phase.`;
    return [argumentError(["rates", i], message)];
  }
  const signs = row.flatMap((rate, j) => {
    if (i === j ? rate < 0 : rate >= 0) return [];
    const rule =
      i === j
        ? "on the diagonal, but it must be negative: minus the rate of leaving the phase"
        : "off the diagonal, but a rate of moving to another phase must be at least 0";
    return [rangeError(["rates", i, j], `${name} has ${formatNumber(rate)} ${rule}.`)];
  });
  if (signs.length > 0 || exitRate(row, i) >= 0) return signs;
  const message = `${name} adds up to ${formatNumber(sum(row))}, but it must add up to at most 0: minus the rate at which the claim ends there.`;
  return [rangeError(["rates", i], message)];
}

function checkPhaseType({ initial, rates }: PhaseType): Finding[] {
  if (rates.length > MAX_PHASES) {
    const message = `There are ${rates.length} phases, but at most ${MAX_PHASES} are supported.`;
    return [limitError(["rates"], message)];
  }
  const findings = [...checkWeights("initial", initial, "rates", rates), ...rates.flatMap(checkRow)];
  if (findings.length > 0) return findings;
  const ending = reachable(
    rates.map((row, i) => exitRate(row, i) > 0),
    (i, j) => rates[j][i] > 0,
  );
  const trap = rates.findIndex((_, i) => !ending.includes(i));
  if (trap < 0) return [];
  const message = `From phase ${trap + 1} the claim never ends. It must lead to a phase whose row adds up to less than 0.`;
  return [rangeError(["rates", trap], message)];
}

export const phaseType: Family<PhaseType> = {
  name: "phase_type",
  category: "distribution",
  doc: "The time until a Markov chain leaves its phases: `P(X > x)` is the sum of `initial * exp(rates * x)`.",
  example: "phase_type(initial: [1, 0], rates: [[-3, 2], [0, -1.5]])",
  parameters: [
    probabilityList("initial", "The probability of starting in each phase. They add up to 1."),
    {
      name: "rates",
      type: { listOf: { listOf: "number" } },
      doc: "A row for each phase: the rates of moving to the others, and on the diagonal minus the rate of leaving.",
    },
  ],
  check: checkPhaseType,
  law: phaseTypeLaw,
};
