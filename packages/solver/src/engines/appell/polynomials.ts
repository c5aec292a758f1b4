import { addScaled, firstNonZero } from "../../numerics/small-arrays";
import { fillPoisson } from "./ordered-arrivals";
import { totalSize, type Walk } from "./walk";

/** The monomials t^j / j! up to a degree, with time counted in expected claims. */
export class Monomials {
  /** At the time nu of each state. */
  readonly atStates: Float64Array[];
  /** At the horizon, times the chance of no claim: Poisson masses, which cannot overflow. */
  readonly atHorizon: Float64Array;
  /** From each state, the chance that the funds at the horizon cover 0, 1, 2, ... more claims. */
  readonly covering: Float64Array[];
  /** How much of a monomial of each degree, carried from a state, can reach this term and all the later ones. */
  readonly effects: Float64Array[];
  /** The share of an error made at a state's own time that reaches the probability. */
  readonly damping: Float64Array;

  constructor(
    readonly walk: Walk,
    degree: number,
  ) {
    const { delays, meanCount } = walk;
    this.atStates = [new Float64Array(walk.size).fill(1)];
    for (let j = 1; j <= degree; j++) {
      const [lower, powers] = [this.atStates[j - 1], new Float64Array(walk.size)];
      for (let state = 0; state < powers.length; state++) powers[state] = (lower[state] * delays[state]) / j;
      this.atStates.push(powers);
    }
    this.atHorizon = new Float64Array(degree + 1);
    fillPoisson(this.atHorizon, degree + 1, meanCount);
    this.covering = [this.atStates[0]];
    for (let r = 0; r <= degree; r++) {
      const chances = walk.backward(this.covering[r]);
      for (let state = 0; state < chances.length; state++) chances[state] = Math.abs(chances[state]);
      this.covering.push(chances);
    }
    this.effects = this.atStates.map((_, j) => this.weighCovering(j, degree - j, 1));
    this.damping = this.weighCovering(0, degree, 0).map((most, state) =>
      Math.min(most, Math.exp(-delays[state])),
    );
  }

  /** The sum over r up to `last` of the monomial of `degree` + r at the horizon, if r + `ahead` claims are covered. */
  weighCovering(degree: number, last: number, ahead: number): Float64Array {
    const sums = new Float64Array(this.walk.size);
    for (let r = 0; r <= last; r++) addScaled(sums, this.covering[r + ahead], this.atHorizon[degree + r]);
    return sums;
  }
}

/**
 * A polynomial for each state: the sum of those of all the sequences of claims that lead there, each weighted by its
 * probability. Coefficient i belongs to the monomial of degree `degree - i`, so integrating moves none of them.
 */
export class Polynomials {
  /** The sizes of all that was rounded so far, each times its greatest effect on the probability. */
  magnitude = 0;
  /** An array to write the next coefficient to, since allocating one costs as much as a step. */
  private spare?: Float64Array;

  constructor(
    private readonly monomials: Monomials,
    /** Those that are missing are 0. */
    readonly coefficients: (Float64Array | undefined)[] = [monomials.walk.start()],
    public degree: number = 0,
  ) {}

  /** Takes one more claim. If only one term is at stake, `claimsLeft` says how many it still takes, this included. */
  carry(claimsLeft?: number): void {
    const { walk, effects, covering, atHorizon } = this.monomials;
    this.coefficients.forEach((row, i) => {
      if (!row) return;
      const degree = this.degree - i;
      // The sums that the capital alone can pay have no coefficient but the first.
      const first = firstNonZero(row);
      const next = (this.coefficients[i] = this.spare ?? new Float64Array(walk.size));
      walk.forward(row, first, next);
      this.spare = row;
      this.magnitude +=
        claimsLeft === undefined
          ? totalSize(row, effects[degree], first)
          : atHorizon[degree] * totalSize(row, covering[claimsLeft], first);
    });
  }

  /**
   * The derivative of the given degree at each state's own time, for the states from `first` on.
   * `effects` is how much of each value reaches the probability.
   */
  atOwnTimes(
    degree: number,
    first: number = 0,
    effects: Float64Array = this.monomials.damping,
  ): Float64Array {
    const { atStates, walk } = this.monomials;
    const values = new Float64Array(walk.size);
    let magnitude = 0;
    for (let i = 0; i <= degree; i++) {
      const [row, powers] = [this.coefficients[i], atStates[degree - i]];
      if (!row) continue;
      for (let state = first; state < values.length; state++) {
        const term = row[state] * powers[state];
        values[state] += term;
        magnitude += Math.abs(term * effects[state]);
      }
    }
    this.magnitude += magnitude;
    return values;
  }

  /**
   * Takes one more claim, and integrates from the time at which it can be paid: the coefficient A_k(0) of (12).
   * Before the state `first` that time is known to be 0, and so is the coefficient.
   */
  extend(first: number = 0): void {
    this.degree++;
    this.carry();
    const constant = this.atOwnTimes(this.degree, first);
    for (let state = first; state < constant.length; state++) constant[state] = -constant[state];
    this.coefficients.push(first > 0 && firstNonZero(constant) === constant.length ? undefined : constant);
  }

  /** The derivative of the given degree at the horizon, times the chance of no claim: (12). */
  atHorizon(degree: number = this.degree): Float64Array {
    const values = new Float64Array(this.monomials.walk.size);
    for (let i = 0; i <= degree; i++) {
      const [row, power] = [this.coefficients[i], this.monomials.atHorizon[degree - i]];
      if (row) addScaled(values, row, power);
    }
    return values;
  }

  /** The same without the last coefficient: (13), or (14) if the states before `first` have a time of 0. */
  byDifferences(first: number = 0): Float64Array {
    const { atStates, atHorizon } = this.monomials;
    const masses = this.coefficients[0] as Float64Array;
    const values = new Float64Array(masses.length);
    addScaled(this.degree === 0 ? values : values.subarray(0, first), masses, atHorizon[this.degree]);
    const quiet = atHorizon[0];
    for (let i = 0; i < this.degree; i++) {
      const [row, power, own] = [this.coefficients[i], atHorizon[this.degree - i], atStates[this.degree - i]];
      if (!row) continue;
      for (let state = first; state < values.length; state++)
        values[state] += (power - quiet * own[state]) * row[state];
    }
    return values;
  }
}
