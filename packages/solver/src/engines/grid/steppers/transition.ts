import { ComplexExponential } from "../../../numerics/complex-exponential";
import { claimRates, type ArrivalChain, type Branch } from "../../../process/arrival-chain";

/** The matrices of E[z^(claims in a time), state at its end], given the state at its start. */
export class Transition {
  readonly states: number;
  /** The largest rate at which a state is left. */
  readonly pace: number;
  private readonly exits: readonly number[];
  private readonly generator: Float64Array;
  private readonly matrix: Float64Array;
  private readonly exponential: ComplexExponential;

  constructor(
    chain: ArrivalChain,
    private readonly branches: readonly Branch[],
  ) {
    this.states = chain.initial.length;
    this.pace = Math.max(...chain.rates.map((row, i) => -row[i]));
    this.exits = claimRates(chain);
    this.exponential = new ComplexExponential(this.states);
    this.matrix = new Float64Array(2 * this.states ** 2);
    chain.rates.flat().forEach((rate, i) => (this.matrix[2 * i] = rate));
    branches.forEach(({ restart, chance }) => this.addClaims(restart, chance, 0));
    this.generator = this.matrix.slice();
  }

  /**
   * `exponents` holds, for each branch, its generating function less its chance, with the real part at `index`.
   * The next call overwrites the result.
   */
  over(time: number, exponents: readonly ArrayLike<number>[], index: number): Float64Array {
    this.matrix.set(this.generator);
    this.branches.forEach(({ restart }, b) =>
      this.addClaims(restart, exponents[b][index], exponents[b][index + 1]),
    );
    return this.exponential.of(this.matrix, time);
  }

  /** The product of a vector with the matrix at a real z. */
  applyReal(time: number, exponents: readonly number[], vector: readonly number[]): number[] {
    const matrix = this.over(
      time,
      exponents.map((exponent) => [exponent, 0]),
      0,
    );
    return vector.map((_, i) =>
      vector.reduce((sum, entry, j) => sum + matrix[2 * (i * this.states + j)] * entry, 0),
    );
  }

  private addClaims(restart: readonly number[], re: number, im: number): void {
    const { states, exits, matrix } = this;
    for (let i = 0; i < states; i++) {
      for (let j = 0; j < states && exits[i] > 0; j++) {
        matrix[2 * (i * states + j)] += exits[i] * restart[j] * re;
        matrix[2 * (i * states + j) + 1] += exits[i] * restart[j] * im;
      }
    }
  }
}
