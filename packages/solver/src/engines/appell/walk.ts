import { multiplyRows, type SquareMatrix } from "../../numerics/row-product";

/** A sparse matrix by rows: row s has the entries from `starts[s]` up to `starts[s + 1]`. */
export interface Moves {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** Claims fall into classes. The row of one claim's class has the ratios by which it reweights those of the next. */
export type Memory = SquareMatrix;

/**
 * The partial sums of the claims as a Markov chain from state 0, which ends once they exceed the funds.
 * A state is a sum and, with a memory, the class of the last claim: `sum * classes + class`. The recurrences are linear,
 * so they run once for all the sequences of claims that lead to a state.
 */
export class Walk {
  readonly size: number;
  private reversed?: SquareMatrix;

  constructor(
    /** The claims expected up to the horizon. */
    readonly meanCount: number,
    /** For each state, ascending, the claims expected before its sum can be paid: the rate times nu. */
    readonly delays: Float64Array,
    /** With a memory, a row is a sum and the class of the next claim. */
    private readonly moves: Moves,
    private readonly memory: Memory | undefined,
    private readonly onStep: () => void,
  ) {
    this.size = delays.length;
  }

  /** The typical relative rounding error of a step that is followed by a sum of `terms` numbers. */
  roundingOf(terms: number): number {
    const summed = this.moves.weights.length / this.size + (this.memory?.size ?? 0) + terms;
    return Number.EPSILON * (4 + 2 * Math.sqrt(summed));
  }

  /** All the mass in the state before the first claim. */
  start(): Float64Array {
    return new Float64Array(this.size).fill(1, 0, 1);
  }

  /** Writes to `result` where masses on the states are after one more claim. Those before the state `from` are 0. */
  forward(masses: Float64Array, from: number, result: Float64Array): void {
    this.onStep();
    const { starts, targets, weights } = this.moves;
    const { memory } = this;
    const classes = memory?.size ?? 1;
    const first = classes * Math.floor(from / classes);
    const moving = memory ? multiplyRows(masses.subarray(first), memory) : masses.subarray(first);
    result.fill(0);
    for (let k = 0; k < moving.length; k++) {
      const mass = moving[k];
      if (mass === 0) continue;
      for (let i = starts[first + k], end = starts[first + k + 1]; i < end; i++)
        result[targets[i]] += mass * weights[i];
    }
  }

  /** From each state, the expectation of `values` at the state after one more claim. */
  backward(values: Float64Array): Float64Array {
    this.onStep();
    const { starts, targets, weights } = this.moves;
    const result = new Float64Array(this.size);
    for (let state = 0; state < result.length; state++) {
      let sum = 0;
      for (let i = starts[state], end = starts[state + 1]; i < end; i++)
        sum += weights[i] * values[targets[i]];
      result[state] = sum;
    }
    if (this.memory) result.set(multiplyRows(result, (this.reversed ??= this.memory.transposed())));
    return result;
  }
}

/** The sum over the states, each weighted by `weights` if given. */
export function total(values: Float64Array, weights?: Float64Array): number {
  let sum = 0;
  for (let state = 0; state < values.length; state++)
    sum += weights ? values[state] * weights[state] : values[state];
  return sum;
}

/** The sum over the states of the sizes of the values, each weighted. Those before `first` are left out. */
export function totalSize(values: Float64Array, weights: Float64Array, first: number = 0): number {
  let sum = 0;
  for (let state = first; state < values.length; state++) sum += Math.abs(values[state]) * weights[state];
  return sum;
}
