/** The step of the amounts is judged from this many. */
const SAMPLED_VALUES = 1000;
/** Amounts with more than six decimals have no step that matters. */
const FINEST_STEPS = 1e6;
/** The share by which a total may miss: what is always allowed, and the most that rounded amounts may add up to. */
const SLACK = { labelled: { least: 1e-3, most: 1e-2 }, unlabelled: { least: 1e-5, most: 1e-3 } };
/** A group may end at any of several rows, and small amounts are the commonest, so a sum gets about this many tries. */
const TRIES = 10;

/** Odds of a thousand to one against a coincidence. */
export const BEYOND_CHANCE = 1e3;

/** A run of neighbouring values. */
export class Group {
  size = 0;
  sum = 0;
  /** Two claims at one tariff often add up to another, and so does one that was booked, reversed and booked again. */
  isVaried = false;
  private first = 0;

  clear(): void {
    this.size = this.sum = this.first = 0;
    this.isVaried = false;
  }

  add(value: number): void {
    this.size++;
    this.sum += value;
    this.first ||= Math.abs(value);
    if (value !== 0 && Math.abs(value) !== this.first) this.isVaried = true;
  }
}

/** A row that holds the sum of a group, or another statistic of it. */
export interface Match {
  readonly position: number;
  readonly group: Pick<Group, "size" | "sum" | "isVaried">;
}

/** Compares values with sums, to the precision of their column. */
export class Arithmetic {
  /** All amounts are multiples of it, such as 0.05 or 100. */
  private readonly step: number;
  /** The last decimal place shown. */
  private readonly place: number;

  constructor(readonly values: readonly number[]) {
    let divisor = 0;
    for (const value of values.slice(0, SAMPLED_VALUES)) {
      let rest = Math.round(Math.min(Math.abs(value) * FINEST_STEPS, Number.MAX_VALUE));
      while (rest > 0) [divisor, rest] = [rest, divisor % rest];
    }
    let place = FINEST_STEPS;
    while (divisor % place !== 0) place /= 10;
    [this.step, this.place] = [divisor / FINEST_STEPS, place / FINEST_STEPS];
  }

  isSum(value: number, group: Match["group"], isLabelled = false): boolean {
    if (group.size === 1) return value === group.sum;
    return group.size > 0 && Math.abs(value - group.sum) <= this.slack(group, isLabelled);
  }

  /** Whether a value is a figure as it would be shown: to the column's last place, or to four digits. */
  shows(value: number, figure: number): boolean {
    return (
      Math.abs(value - figure) <= Math.max(this.place / 2, (SLACK.labelled.least * Math.abs(figure)) / 2)
    );
  }

  /** The odds against claims that hit all these sums by chance. Small whole numbers and repeats give none. */
  oddsAgainst(matches: readonly Match[]): number {
    const groups = new Map(
      matches.filter(({ group }) => group.isVaried).map(({ group }) => [group.sum, group]),
    );
    let odds = 1;
    for (const group of groups.values())
      odds *= Math.max(1, Math.abs(group.sum) / Math.max(this.step, 2 * this.slack(group, false)) / TRIES);
    return odds;
  }

  /** A total is often of figures that were then rounded for show, and their errors add up like a random walk. */
  private slack({ size, sum }: Match["group"], isLabelled: boolean): number {
    const { least, most } = isLabelled ? SLACK.labelled : SLACK.unlabelled;
    return Math.max(
      least * Math.abs(sum),
      Math.min(most * Math.abs(sum), (this.place * Math.sqrt(size)) / 2),
    );
  }
}
