import { FaultError, MAX_PIECES, orFault } from "./fault";

const MAX_ANALYSES = 256;
const MAX_WEIGHT = 2 * MAX_PIECES;

/** The latest analyses of functions of time, and their faults: a sweep asks for the same ones at every point. */
export class Analyses<Result> {
  private readonly known = new Map<string, Result | FaultError>();
  private weight = 0;

  /** `weigh` counts the pieces that a result holds. */
  constructor(private readonly weigh: (result: Result) => number) {}

  /** Throws the `FaultError` that `analyse` throws, or threw before. */
  get(key: string, analyse: () => Result): Result {
    let analysis = this.known.get(key);
    if (analysis === undefined) {
      analysis = orFault(analyse);
      this.remember(key, analysis);
    }
    if (analysis instanceof FaultError) throw analysis;
    return analysis;
  }

  private remember(key: string, analysis: Result | FaultError): void {
    const weightOf = (entry: Result | FaultError): number =>
      entry instanceof FaultError ? 0 : this.weigh(entry);
    this.weight += weightOf(analysis);
    for (const [oldest, entry] of this.known) {
      if (this.known.size < MAX_ANALYSES && this.weight <= MAX_WEIGHT) break;
      this.known.delete(oldest);
      this.weight -= weightOf(entry);
    }
    this.known.set(key, analysis);
  }
}
