/** A sparse matrix by rows: row s has the entries from `starts[s]` up to `starts[s + 1]`. */
export interface Moves {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** Claims fall into `count` classes, and the class of one reweights the next by `ratios[last * count + next]`. */
export interface Memory {
  readonly count: number;
  readonly ratios: Float64Array;
}

/**
 * The partial sums of the claims as a Markov chain from state 0, which ends once they exceed the funds.
 * A state is a sum and, with a memory, the class of the last claim: `sum * count + class`. The recurrences are linear,
 * so they run once for all the sequences of claims that lead to a state.
 */
export class Walk {
  readonly size: number;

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
    const summed = this.moves.weights.length / this.size + (this.memory?.count ?? 0) + terms;
    return Number.EPSILON * (4 + 2 * Math.sqrt(summed));
  }

  /** All the mass in the state before the first claim. */
  start(): Float64Array {
    return new Float64Array(this.size).fill(1, 0, 1);
  }

  /** Where masses on the states are after one more claim. */
  forward(masses: Float64Array): Float64Array {
    this.onStep();
    const { starts, targets, weights } = this.moves;
    const from = this.memory ? reweightForward(masses, this.memory) : masses;
    const result = new Float64Array(this.size);
    for (let state = 0; state < from.length; state++) {
      const mass = from[state];
      if (mass === 0) continue;
      for (let i = starts[state], end = starts[state + 1]; i < end; i++)
        result[targets[i]] += mass * weights[i];
    }
    return result;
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
    return this.memory ? reweightBackward(result, this.memory) : result;
  }
}

function reweightForward(masses: Float64Array, { count, ratios }: Memory): Float64Array {
  const result = new Float64Array(masses.length);
  for (let base = 0; base < masses.length; base += count) {
    let last = 0;
    // Four classes at a time, which saves most of the loads and stores.
    for (; last + 4 <= count; last += 4) {
      const m0 = masses[base + last];
      const m1 = masses[base + last + 1];
      const m2 = masses[base + last + 2];
      const m3 = masses[base + last + 3];
      if (m0 === 0 && m1 === 0 && m2 === 0 && m3 === 0) continue;
      for (let to = base, at = last * count; to < base + count; to++, at++)
        result[to] +=
          m0 * ratios[at] +
          m1 * ratios[at + count] +
          m2 * ratios[at + 2 * count] +
          m3 * ratios[at + 3 * count];
    }
    for (; last < count; last++) {
      const mass = masses[base + last];
      if (mass === 0) continue;
      for (let next = 0, row = last * count; next < count; next++)
        result[base + next] += mass * ratios[row + next];
    }
  }
  return result;
}

function reweightBackward(values: Float64Array, { count, ratios }: Memory): Float64Array {
  const result = new Float64Array(values.length);
  for (let base = 0; base < values.length; base += count) {
    let last = 0;
    for (; last + 4 <= count; last += 4) {
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      for (let from = base, at = last * count; from < base + count; from++, at++) {
        const value = values[from];
        s0 += ratios[at] * value;
        s1 += ratios[at + count] * value;
        s2 += ratios[at + 2 * count] * value;
        s3 += ratios[at + 3 * count] * value;
      }
      result[base + last] = s0;
      result[base + last + 1] = s1;
      result[base + last + 2] = s2;
      result[base + last + 3] = s3;
    }
    for (; last < count; last++) {
      let sum = 0;
      for (let next = 0, row = last * count; next < count; next++)
        sum += ratios[row + next] * values[base + next];
      result[base + last] = sum;
    }
  }
  return result;
}

/** The sum over the states, each weighted by `weights` if given. */
export function total(values: Float64Array, weights?: Float64Array): number {
  let sum = 0;
  for (let state = 0; state < values.length; state++)
    sum += weights ? values[state] * weights[state] : values[state];
  return sum;
}

/** The sum over the states of the sizes of the values, each weighted. */
export function totalSize(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let state = 0; state < values.length; state++) sum += Math.abs(values[state]) * weights[state];
  return sum;
}
