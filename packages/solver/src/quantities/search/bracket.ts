import type { Answer } from "../../answers/answer";
import { interpolate, logit, type Probe } from "./crossing";

/** An exact probability with no more than this relative error can tie with the target. */
const TIE = 1e-10;

/** What is known of the least x at which a probability that never rises is at most the target. */
export class Bracket {
  /** Ascending. */
  readings: readonly Probe[] = [];
  /** The last reading that is surely over the target, and the first that is surely not. */
  over?: Probe;
  under?: Probe;

  constructor(readonly target: number) {}

  get low(): number {
    return this.over?.x ?? 0;
  }

  get high(): number {
    return this.under?.x ?? Infinity;
  }

  /** How near the probability at an end comes to the target. */
  get leastMiss(): number {
    return Math.min(
      (this.over?.answer.value ?? 1) - this.target,
      this.target - (this.under?.answer.value ?? 0),
    );
  }

  add(latest: readonly Probe[]): void {
    const fresh = latest.filter(({ answer }) => answer.value !== null);
    const [over, under] = this.endsOf(fresh);
    // Each set of paths has its own chance to mislead, so the ends that the latest gives are not improved on.
    const standsAlone = fresh.length > 2 && over && under?.answer.errorKind === "confidence";
    const isKept = ({ x, answer }: Probe): boolean =>
      !(standsAlone && answer.errorKind === "confidence") &&
      !fresh.some((reading) => reading.x === x) &&
      !(this.isOver(answer) && under && x > under.x) &&
      !(this.isUnder(answer) && over && x < over.x);
    this.readings = [...this.readings.filter(isKept), ...fresh].sort((a, b) => a.x - b.x);
    [this.over, this.under] = this.endsOf(this.readings);
  }

  decides({ answer }: Probe): boolean {
    return answer.value !== null && (this.isOver(answer) || this.isUnder(answer));
  }

  /** How fast the probability falls at the target, judged by the ends. */
  slope(): number {
    const { target } = this;
    const [from, to] = [this.over?.answer.value ?? 1, this.under?.answer.value ?? 0];
    const fall = from < 1 && to > 0 ? target * (1 - target) * (logit(from) - logit(to)) : from - to;
    return Math.min(fall, from - to) / (this.high - this.low);
  }

  /** Where the nearest readings put the crossing, and about how far off that may be. Needs a finite `high`. */
  guess(): { readonly x: number; readonly uncertainty: number; readonly isBlind?: boolean } {
    const { low, high } = this;
    const blind = { x: (low + high) / 2, uncertainty: (high - low) / 4, isBlind: true };
    const points = this.readings
      .map(({ x, answer }) => ({ x, y: logit(answer.value as number) - logit(this.target) }))
      .filter(({ y }) => Number.isFinite(y));
    const ends = points.filter(({ x }) => x === low || x === high);
    if (ends.length < 2) return blind;
    const nearest = points.toSorted((a, b) => Math.abs(a.y) - Math.abs(b.y));
    const isInside = (x: number): boolean => low <= x && x <= high;
    // A far end would only bend the curve, but it steadies one through points that noise has out of order.
    for (const order of [nearest, [...ends, ...nearest.filter((point) => !ends.includes(point))]]) {
      const [rough, fine] = [-1, 0].map((fewer) =>
        interpolate(order.slice(0, Math.min(4, order.length) + fewer)),
      );
      if (order.length > 2 && isInside(rough) && isInside(fine))
        return { x: fine, uncertainty: Math.abs(fine - rough) };
    }
    const linear = interpolate(ends);
    return isInside(linear) ? { x: linear, uncertainty: blind.uncertainty / 2 } : blind;
  }

  /** Where the readings' values cross the target, whatever their errors. */
  roughCrossing(): number | undefined {
    const points = this.readings.map(({ x, answer }) => ({ x, y: (answer.value as number) - this.target }));
    const last = points.findLastIndex(({ y }) => y > 0);
    return last >= 0 && last + 1 < points.length ? interpolate(points.slice(last, last + 2)) : undefined;
  }

  private endsOf(ascending: readonly Probe[]): [over?: Probe, under?: Probe] {
    const over = ascending.findLast(({ answer }) => this.isOver(answer));
    return [over, ascending.find(({ x, answer }) => x > (over?.x ?? -1) && this.isUnder(answer))];
  }

  private isOver(answer: Answer): boolean {
    return (answer.value as number) - (answer.error ?? 0) > this.target && !this.isUnder(answer);
  }

  private isUnder({ value, error, errorKind }: Answer): boolean {
    const [excess, uncertainty] = [(value as number) - this.target, error ?? 0];
    const canTie = errorKind === "exact" && uncertainty <= TIE * Math.min(this.target, 1 - this.target);
    return canTie ? excess <= uncertainty + 2 * Number.EPSILON * this.target : excess + uncertainty <= 0;
  }
}
