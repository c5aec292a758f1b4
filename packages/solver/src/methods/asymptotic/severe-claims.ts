import { automatonOf, SEVERE, type RunAutomaton, type RunRule, type Stream } from "../../model/claims";
import { checkDeadline } from "../../numerics/deadline";
import { poissonMass } from "../../numerics/special";
import { LongWaits, UNDERFLOW } from "./long-waits";

export interface CountedPeriod {
  readonly rate: number;
  readonly horizon: number;
  /** The counts must be good for moments up to this order. */
  readonly power: number;
}

/** A state of the rule, and the severe claims so far. */
interface Position {
  readonly state: number;
  readonly severe: number;
}

/**
 * The law of the number of severe claims among n Poisson claims by a horizon, for n = 0, 1, 2, ... in turn.
 * Given m long waits among n, all their orders are equally likely, so the last is long with chance m / n.
 */
export class SevereClaims {
  private readonly waits: LongWaits;
  private readonly mostLong: number;
  /** In the order in which they can first be reached. */
  private readonly positions: Position[];
  private readonly places = new Map<number, number>();
  private readonly afterLong: number[] = [];
  private readonly afterShort: number[] = [];
  /** For each number of long waits, the law of the position, without its trailing zeros. */
  private rows = [Float64Array.of(1)];

  constructor(
    private readonly rule: RunAutomaton,
    horizon: number,
  ) {
    this.waits = new LongWaits(horizon / rule.threshold);
    this.mostLong = Math.floor(horizon / rule.threshold);
    this.positions = [];
    this.placeOf({ state: rule.start, severe: 0 });
  }

  addClaim(): void {
    this.waits.addClaim();
    if (this.rule.states === 1) return;
    for (const position of this.positions.slice(this.afterLong.length)) {
      this.afterLong.push(this.step(position, true));
      this.afterShort.push(this.step(position, false));
    }
    const n = this.waits.claims;
    const row = new Float64Array(this.positions.length);
    this.rows = Array.from({ length: Math.min(n, this.mostLong) + 1 }, (_, m) => {
      row.fill(0);
      if (m > 0) scatter(this.rows[m - 1], m / n, this.afterLong, row);
      if (m < n) scatter(this.rows[m], (n - m) / n, this.afterShort, row);
      let end = row.length;
      while (end > 0 && row[end - 1] === 0) end--;
      return row.slice(0, end);
    });
  }

  /** P(j severe claims), by j. */
  law(): Float64Array {
    const long = this.waits.law();
    if (this.rule.states === 1) return long;
    const byPlace = new Float64Array(this.positions.length);
    this.rows.forEach((row, m) => {
      const least = UNDERFLOW / long[m];
      for (let place = 0; place < row.length; place++)
        if (row[place] > least) byPlace[place] += long[m] * row[place];
    });
    const law = new Float64Array(this.waits.claims + 1);
    this.positions.forEach(({ severe }, place) => (law[severe] += byPlace[place]));
    return law;
  }

  private step({ state, severe }: Position, isLong: boolean): number {
    const next = this.rule.after(state, isLong);
    return this.placeOf({ state: next.state, severe: severe + (next.stream === SEVERE ? 1 : 0) });
  }

  private placeOf(position: Position): number {
    const key = position.severe * this.rule.states + position.state;
    const place = this.places.get(key) ?? this.positions.push(position) - 1;
    this.places.set(key, place);
    return place;
  }
}

function scatter(from: Float64Array, chance: number, targets: readonly number[], to: Float64Array): void {
  for (let place = 0; place < from.length; place++)
    if (from[place] > UNDERFLOW) to[targets[place]] += chance * from[place];
}

/** A term under this share of a moment is lost in rounding. */
const NEGLIGIBLE = 1e-17;

/**
 * The laws of the numbers of claims that `streams` have by the horizon. They go far enough for a moment of order
 * `power` to keep its digits, however rare a stream is.
 */
export function streamCounts(
  rule: RunRule,
  streams: readonly Stream[],
  { rate, horizon, power }: CountedPeriod,
  deadline: number,
): number[][] {
  const mean = rate * horizon;
  const severe = new SevereClaims(automatonOf(rule), horizon);
  const laws = streams.map(() => [poissonMass(0, mean)]);
  const moments = streams.map(() => 0);
  for (let n = 1; ; n++) {
    checkDeadline(deadline);
    const weight = poissonMass(n, mean);
    if (n > mean && (weight < UNDERFLOW || weight * n ** power < NEGLIGIBLE * Math.min(...moments)))
      return laws;
    severe.addClaim();
    for (const law of laws) law.push(0);
    if (weight < UNDERFLOW) continue;
    const given = severe.law();
    streams.forEach((stream, i) =>
      given.forEach((chance, j) => {
        if (chance === 0) return;
        const count = stream === SEVERE ? j : n - j;
        laws[i][count] += weight * chance;
        moments[i] += weight * chance * count ** power;
      }),
    );
  }
}
