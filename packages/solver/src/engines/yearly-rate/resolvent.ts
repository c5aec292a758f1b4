// Solves pole V - premium V' - rate (E V(u - X) - V) = f for V, on a mesh.
//
// Claims tie each panel to those under it. The premium ties it to one number above it, the value at the start of the
// next panel (the upwind flux of Reed and Hill, 1973). So one sweep upward will do: it solves as if that number were 0,
// and adds its effect on all the panels so far once the next one gives it.
import { invertInPlace } from "../../numerics/matrix";
import type { PanelRows } from "./claim-matrix";
import type { Mesh } from "./mesh";

export interface Equation {
  readonly mesh: Mesh;
  readonly rows: readonly PanelRows[];
  readonly premium: number;
}

export class Resolvent {
  private readonly inverses: Float64Array[] = [];
  /** For each panel, the solution under it for a value of 1 at its start. */
  private readonly responses: Float64Array[] = [];
  private readonly sums: Float64Array;

  constructor(
    private readonly equation: Equation,
    private readonly rate: number,
    pole: number,
  ) {
    const { mesh, rows, premium } = equation;
    const { edges, terms } = mesh;
    const sums = (this.sums = new Float64Array(terms));
    let response = new Float64Array(0);
    rows.forEach((panel, i) => {
      this.responses.push(response);
      sumLower(panel, response, sums);
      const speed = premium / (edges[i + 1] - edges[i]);
      const block = new Float64Array(terms * terms);
      for (let a = 0; a < terms; a++) {
        for (let b = 0; b < terms; b++) {
          const slope = (2 * a + 1) * (b > a && (a + b) % 2 === 1 ? 1 : -1);
          const claims = panel.own[a * terms + b] + (b % 2 === 0 ? sums[a] : -sums[a]);
          block[a * terms + b] = (a === b ? pole : 0) - speed * slope - rate * claims;
        }
      }
      this.inverses.push(invertInPlace(block, terms));
      for (let a = 0; a < terms; a++) sums[a] = (2 * a + 1) * speed;
      response = new Float64Array((i + 1) * terms);
      this.finish(i, response);
    });
  }

  /** Turns f into V, in place. */
  solve(values: Float64Array): void {
    const { sums, rate } = this;
    const { rows } = this.equation;
    const terms = sums.length;
    for (let i = 0; i < rows.length; i++) {
      sumLower(rows[i], values, sums);
      for (let a = 0; a < terms; a++) sums[a] = values[i * terms + a] + rate * sums[a];
      this.finish(i, values);
    }
  }

  /** Sets a panel from the right side in `sums`, and passes the value at its start down. */
  private finish(panel: number, values: Float64Array): void {
    const { sums } = this;
    const inverse = this.inverses[panel];
    const response = this.responses[panel];
    const terms = sums.length;
    let atStart = 0;
    for (let a = 0, k = 0; a < terms; a++) {
      let value = 0;
      for (let b = 0; b < terms; b++) value += inverse[k++] * sums[b];
      values[response.length + a] = value;
      atStart += a % 2 === 0 ? value : -value;
    }
    for (let j = 0; j < response.length; j++) values[j] += atStart * response[j];
  }
}

/** Sets `sums` to a panel's rows times the values under it. Two rows at a time, as a mesh has an even number of terms. */
function sumLower({ first, lower }: PanelRows, values: Float64Array, sums: Float64Array): void {
  const length = (lower.length / sums.length) | 0;
  for (let a = 0; a < sums.length; a += 2) {
    let one = 0;
    let two = 0;
    for (let j = first, k = a * length, end = k + length; k < end; j += 2, k += 2) {
      const even = values[j];
      const odd = values[j + 1];
      one += lower[k] * even + lower[k + 1] * odd;
      two += lower[k + length] * even + lower[k + length + 1] * odd;
    }
    sums[a] = one;
    sums[a + 1] = two;
  }
}
