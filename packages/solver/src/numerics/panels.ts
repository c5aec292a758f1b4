// The adaptive integrator: a range is covered by panels, and those with large errors are split until the sum is good
// enough (Piessens, de Doncker-Kapenga, Überhuber and Kahaner, 1983). For a plain function, call `integrate` in
// quadrature.ts. Plug in a rule of your own where the values are costly, have errors, or come in batches.
//
// The caller keeps the loop: it gets the values that the panels need, adds up their sums and errors, and stops or calls
// `refine`. Nothing here asks for a value, so a whole round of them can be fetched at once.

export interface Interval {
  readonly from: number;
  readonly to: number;
}

export interface PanelRule<Panel extends Interval> {
  /** A round only splits panels with this share of the largest error. 1 takes the fewest values, 0 the fewest rounds. */
  readonly nearWorst: number;
  /** The panel over a part of `parent`. */
  panel(from: number, to: number, parent: Panel): Panel;
  /** Where to cut a panel that has `excess` times its share of the error. Undefined halves it, and [] leaves it. */
  cuts?(panel: Panel, excess: number): readonly number[] | undefined;
}

/** For values that come in batches, a panel is just its interval, and the caller sums it once they are in. */
export const IN_BATCHES: PanelRule<Interval> = { nearWorst: 0, panel: (from, to) => ({ from, to }) };

/** The intervals between neighbours among ascending points. */
export function intervalsBetween(edges: readonly number[]): Interval[] {
  return edges.slice(1).map((to, k) => ({ from: edges[k], to }));
}

/** In a narrower panel, rounding would run the outer nodes into the ends, or the width would underflow. */
function canSplit({ from, to }: Interval): boolean {
  return to - from > 256 * Number.EPSILON * Math.abs(from + to) + 2e-305;
}

export class Panels<Panel extends Interval> {
  /** The parts of a panel take its place in the `list`, which so keeps its order. */
  constructor(
    private readonly rule: PanelRule<Panel>,
    readonly list: Panel[],
    private readonly mostPanels: number = Infinity,
  ) {}

  /** Splits the panels whose `errors` are over an even share of `allowed`, and says whether there were any. */
  refine(errors: readonly number[], allowed: number): boolean {
    const { rule, list } = this;
    const count = list.length;
    if (count >= this.mostPanels) return false;
    let worst = 0;
    let inexact = 0;
    for (let k = 0; k < count; k++) {
      if (errors[k] > 0) inexact++;
      if (errors[k] > worst && canSplit(list[k])) worst = errors[k];
    }
    const share = allowed / inexact;
    const least = rule.nearWorst && rule.nearWorst * worst;
    for (let k = 0; k < count; k++)
      if (errors[k] >= least && errors[k] > share) this.split(k + list.length - count, errors[k] / share);
    return list.length > count;
  }

  private split(index: number, excess: number): void {
    const { rule, list } = this;
    const parent = list[index];
    if (!canSplit(parent)) return;
    const { from, to } = parent;
    const cuts = rule.cuts?.(parent, excess) ?? [from + (to - from) / 2];
    if (cuts.length > 0) list[index] = rule.panel(from, cuts[0], parent);
    for (let k = 1; k <= cuts.length; k++)
      list.splice(index + k, 0, rule.panel(cuts[k - 1], k < cuts.length ? cuts[k] : to, parent));
  }
}
