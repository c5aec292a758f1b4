// Ruin as a function of the surplus, a year or a part of one earlier. At a given rate, with s the time that is left,
//
//   dV/ds = premium V' + rate (E V(u - X) - V),   with V = 1 under 0,
//
// and the result is averaged over the rate.
import { byGroup } from "../../numerics/by-group";
import { checkDeadline } from "../../numerics/deadline";
import { addScaled } from "../../numerics/small-arrays";
import { poleFor, weightsOfPowers } from "./laguerre";
import type { RateNode } from "./rates";
import { Resolvent, type Equation } from "./resolvent";

export class Year {
  private readonly source: Float64Array;
  private readonly wholeYear: Resolvent[] = [];

  /** `powers` is the length of a year's series. */
  constructor(
    private readonly equation: Equation,
    private readonly nodes: readonly RateNode[],
    private readonly powers: number,
    private readonly deadline: number,
  ) {
    this.source = Float64Array.from(equation.rows.flatMap(({ source }) => [...source]));
  }

  /** Ruin within each of these times, which are over 0 and at most 1. Those of half an octave share their powers. */
  ruinWithin(times: readonly number[]): Float64Array[] {
    return byGroup(
      times,
      (time) => Math.floor(2 * Math.log2(time)),
      (near) => this.stepBack(new Float64Array(this.source.length), 1, near),
    );
  }

  /** The mean of a function of the surplus at the end of the year, counted as 0 after ruin. */
  meanAtEnd(values: Float64Array): Float64Array {
    return this.stepBack(values, 0, [1])[0];
  }

  private stepBack(end: Float64Array, atRuin: number, times: readonly number[]): Float64Array[] {
    const { source } = this;
    // A longer series would keep more detail than the rule over the rate can follow.
    const middle = Math.sqrt(Math.min(...times)) * Math.sqrt(Math.max(...times));
    const pole = poleFor(middle, this.powers);
    const series = times.map((time) => weightsOfPowers(pole, time));
    const longest = Math.max(...series.map(({ length }) => length));
    const results = series.map(([first]) => end.map((value) => first * value));
    const [power, solved] = [end.slice(), end.slice()];
    const resolvents = middle === 1 ? this.wholeYear : [];
    this.nodes.forEach(({ rate, weight }, k) => {
      checkDeadline(this.deadline);
      const resolvent = (resolvents[k] ??= new Resolvent(this.equation, rate, pole));
      power.set(end);
      for (let n = 1; n < longest; n++) {
        for (let j = 0; j < power.length; j++) solved[j] = pole * power[j] + atRuin * rate * source[j];
        resolvent.solve(solved);
        for (let j = 0; j < power.length; j++) power[j] = 2 * solved[j] - power[j];
        for (let i = 0; i < series.length; i++)
          if (n < series[i].length) addScaled(results[i], power, weight * series[i][n]);
      }
    });
    return results;
  }
}
