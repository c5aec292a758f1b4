import type { Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import type { Integral } from "../../numerics/quadrature";
import type { Problem } from "../../problem";
import { ruinAt } from "../search/capitals";
import { JUST_UNDER, stepsUpTo, type Grain } from "../search/probes";

interface Panel {
  readonly from: number;
  readonly to: number;
}

/** A total on a lattice is summed step by step over up to so many steps at a time. */
const MOST_STEPS = 20_000;
const FIRST_PANELS = 8;
const MOST_PARTS = 16;
const MOST_POINTS = 100_000;
const MOST_JUMPS = 64;

const SIMPSON = [1, 4, 2, 4, 1].map((weight) => weight / 12);
/** Twice the change from Simpson's rule on the whole panel, which also covers a jump inside it. */
const CHANGE = [1, -4, 6, -4, 1].map((weight) => weight / 6);

/** The area under P(total claims > x), by Simpson's rule on panels that are split where it matters. */
export class SurvivalArea {
  private panels: Panel[] = [];
  private readonly readings = new Map<number, Answer>();

  constructor(
    private readonly problem: Problem,
    private readonly grain: Grain | undefined,
    private readonly deadline: number,
  ) {}

  get answers(): Answer[] {
    return [...this.readings.values()];
  }

  /** Adds a range. On a lattice, its ends must be multiples of the unit. */
  cover(from: number, to: number): void {
    const { unit = Infinity, kind } = this.grain ?? {};
    const steps = Math.round((to - from) / unit);
    if (kind === "steps") {
      this.panels = this.panels.concat(this.split({ from, to }, steps <= MOST_STEPS ? steps : FIRST_PANELS));
      return;
    }
    const first = stepsUpTo(from, unit) + 1;
    const jumps =
      kind === "jumps" && steps <= MOST_JUMPS
        ? Array.from({ length: steps + 1 }, (_, k) => (first + k) * unit)
        : [];
    const edges = [from, ...jumps.filter((jump) => jump < JUST_UNDER * to), to];
    const parts = Math.ceil(FIRST_PANELS / (edges.length - 1));
    edges.slice(1).forEach((end, k) => this.panels.push(...this.split({ from: edges[k], to: end }, parts)));
  }

  /** Asks for the probabilities that are still missing, in one batch. */
  *read(tolerance: number): Steps<void> {
    const { problem } = this;
    const missing = [...new Set(this.panels.flatMap((panel) => this.pointsOf(panel)))].filter(
      (x) => !this.readings.has(x),
    );
    if (missing.length === 0) return;
    const cells = missing.map((capital) => ({ capital, horizon: problem.horizon, event: "ruin" as const }));
    const answers = yield* ruinAt(problem, cells, { absolute: tolerance }, this.deadline);
    missing.forEach((x, index) => this.readings.set(x, answers[index]));
  }

  /** The area over the panels that start in a range. */
  between(from: number, to: number): Integral {
    const sums = this.panels
      .filter((panel) => from <= panel.from && panel.from < to)
      .map((panel) => this.sumOver(panel));
    return {
      value: sums.reduce((total, { value }) => total + value, 0),
      error: sums.reduce((total, { ruleError, readingError }) => total + ruleError + readingError, 0),
    };
  }

  /** Splits the panels that keep the rule from an error of `allowed`, and says whether there were any. */
  refine(allowed: number): boolean {
    const sums = this.panels.map((panel) => this.sumOver(panel));
    const total = sums.reduce((sum, { ruleError }) => sum + ruleError, 0);
    if (total <= allowed || this.readings.size > MOST_POINTS) return false;
    const before = this.panels.length;
    const each = allowed / sums.filter(({ ruleError }) => ruleError > 0).length;
    this.panels = this.panels.flatMap((panel, index) => {
      const { ruleError, readingError } = sums[index];
      // The errors of the readings alone can make the two rules differ by this much.
      if (ruleError <= each || ruleError <= readingError) return [panel];
      return this.split(panel, Math.min(MOST_PARTS, 2 ** Math.ceil(Math.log2((2 * ruleError) / each) / 4)));
    });
    return this.panels.length > before;
  }

  private split({ from, to }: Panel, parts: number): Panel[] {
    let edges = Array.from({ length: parts + 1 }, (_, k) =>
      k === parts ? to : from + (k * (to - from)) / parts,
    );
    if (this.grain?.kind === "steps") {
      const { unit } = this.grain;
      edges = [...new Set(edges.map((edge) => Math.round(edge / unit)))].map((steps) => steps * unit);
    }
    return edges.slice(1).map((end, k) => ({ from: edges[k], to: end }));
  }

  private pointsOf({ from, to }: Panel): number[] {
    const points = SIMPSON.map((_, k) => (k === 4 ? to : from + (k * (to - from)) / 4));
    if (!this.grain) return points;
    const { unit, kind } = this.grain;
    // A jump at the end belongs to the next panel.
    const endsAtJump = stepsUpTo(JUST_UNDER * to, unit) < stepsUpTo(to, unit);
    const inside = endsAtJump ? points.with(4, JUST_UNDER * to) : points;
    return kind === "steps" ? inside.map((x) => stepsUpTo(x, unit) * unit) : inside;
  }

  private sumOver(panel: Panel): { value: number; ruleError: number; readingError: number } {
    const width = panel.to - panel.from;
    const points = this.pointsOf(panel);
    const answers = points.map((x) => this.readings.get(x) as Answer);
    const weigh = (weights: readonly number[], part: "value" | "error"): number =>
      width * answers.reduce((sum, answer, k) => sum + weights[k] * (answer[part] ?? 0), 0);
    const fall = Math.abs((answers[0].value ?? 0) - (answers[4].value ?? 0));
    // The rule sees a staircase as a smooth slope, which is off by up to a step.
    const stairs = this.grain?.kind === "steps" ? fall * this.grain.unit : 0;
    return {
      value: weigh(SIMPSON, "value"),
      ruleError: points[0] === points[4] ? 0 : Math.abs(weigh(CHANGE, "value")) + stairs,
      readingError: weigh(SIMPSON, "error"),
    };
  }
}
