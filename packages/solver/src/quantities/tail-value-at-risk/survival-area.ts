import type { Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { sum } from "../../numerics/lists";
import { IN_BATCHES, intervalsBetween, Panels, type Interval, type PanelRule } from "../../numerics/panels";
import type { Integral } from "../../numerics/quadrature";
import type { NetProblem } from "../../problem";
import { ruinAt } from "../search/capitals";
import { JUST_UNDER, stepsUpTo, type Grain } from "../search/probes";

/** A total on a lattice is summed step by step over up to so many steps at a time. */
const MOST_STEPS = 20_000;
const FIRST_PANELS = 8;
/** A batch costs far more than a point in it, so a panel may be cut into many parts at once. */
const MOST_PARTS = 16;
const MOST_POINTS = 100_000;
const MOST_JUMPS = 64;

const SIMPSON = [1, 4, 2, 4, 1].map((weight) => weight / 12);
/** Twice the change from Simpson's rule on the whole panel, which also covers a jump inside it. */
const CHANGE = [1, -4, 6, -4, 1].map((weight) => weight / 6);

/** The area under P(total claims > x), by Simpson's rule on panels that are split where it matters. */
export class SurvivalArea {
  private readonly rule: PanelRule<Interval> = { ...IN_BATCHES, cuts: this.cutsOf.bind(this) };
  private readonly panels = new Panels(this.rule, []);
  private readonly known = new Map<number, Answer>();

  constructor(
    private readonly problem: NetProblem,
    private readonly grain: Grain | undefined,
    private readonly deadline: number,
  ) {}

  get answers(): Answer[] {
    return [...this.known.values()];
  }

  /** Adds a range. */
  cover(from: number, to: number): void {
    const { unit = Infinity, kind } = this.grain ?? {};
    const steps = Math.round((to - from) / unit);
    const add = (range: Interval, parts: number): void => {
      for (const panel of intervalsBetween(this.evenEdges(range, parts))) this.panels.list.push(panel);
    };
    if (kind === "steps") return add({ from, to }, steps <= MOST_STEPS ? steps || 1 : FIRST_PANELS);
    const first = stepsUpTo(from, unit) + 1;
    const jumps =
      kind === "jumps" && steps <= MOST_JUMPS
        ? Array.from({ length: steps + 1 }, (_, k) => (first + k) * unit)
        : [];
    const edges = [from, ...jumps.filter((jump) => jump < JUST_UNDER * to), to];
    for (const range of intervalsBetween(edges)) add(range, Math.ceil(FIRST_PANELS / (edges.length - 1)));
  }

  /** Asks for the probabilities that are still missing, in one batch. */
  *read(tolerance: number): Steps<void> {
    const { problem } = this;
    const missing = [...new Set(this.panels.list.flatMap((panel) => this.pointsOf(panel)))].filter(
      (x) => !this.known.has(x),
    );
    if (missing.length === 0) return;
    const cells = missing.map((capital) => ({ capital, horizon: problem.horizon, event: "ruin" as const }));
    const answers = yield* ruinAt(problem, cells, { absolute: tolerance }, this.deadline);
    missing.forEach((x, index) => this.known.set(x, answers[index]));
  }

  /** The area over the panels that start in a range. */
  between(from: number, to: number): Integral {
    const sums = this.panels.list
      .filter((panel) => from <= panel.from && panel.from < to)
      .map((panel) => this.sumOver(panel));
    return {
      value: sum(sums.map(({ value }) => value)),
      error: sum(sums.map(({ ruleError, noise }) => ruleError + noise)),
    };
  }

  /** The probability at the end of the last range. */
  get lastChance(): number {
    const furthest = [...this.known.keys()].reduce((most, x) => Math.max(most, x));
    return this.known.get(furthest)?.value ?? 0;
  }

  /** Splits the panels that keep the rule from an error of `allowed`, and says whether there were any. */
  refine(allowed: number): boolean {
    const errors = this.panels.list.map((panel) => this.sumOver(panel).ruleError);
    return sum(errors) > allowed && this.known.size <= MOST_POINTS && this.panels.refine(errors, allowed);
  }

  private cutsOf(panel: Interval, excess: number): number[] {
    const { ruleError, noise } = this.sumOver(panel);
    // The errors of the probabilities alone can make the two rules differ by this much.
    if (ruleError <= noise) return [];
    // The error of Simpson's rule falls with the fourth power of the number of parts.
    return this.evenEdges(panel, Math.min(MOST_PARTS, 2 ** Math.ceil(Math.log2(2 * excess) / 4))).slice(
      1,
      -1,
    );
  }

  private evenEdges({ from, to }: Interval, parts: number): number[] {
    const edges = Array.from({ length: parts + 1 }, (_, k) =>
      k === parts ? to : from + (k * (to - from)) / parts,
    );
    if (this.grain?.kind !== "steps") return edges;
    const { unit } = this.grain;
    const [first, last] = [stepsUpTo(from, unit), stepsUpTo(JUST_UNDER * to, unit)];
    const inside = [...new Set(edges.map((edge) => Math.round(edge / unit)))].filter(
      (steps) => first < steps && steps <= last,
    );
    return [from, ...inside.map((steps) => steps * unit), to];
  }

  private pointsOf({ from, to }: Interval): number[] {
    const points = SIMPSON.map((_, k) => (k === 4 ? to : from + (k * (to - from)) / 4));
    if (!this.grain) return points;
    const { unit, kind } = this.grain;
    // A jump at the end belongs to the next panel.
    const endsAtJump = stepsUpTo(JUST_UNDER * to, unit) < stepsUpTo(to, unit);
    const inside = endsAtJump ? points.with(4, JUST_UNDER * to) : points;
    return kind === "steps" ? inside.map((x) => stepsUpTo(x, unit) * unit) : inside;
  }

  /** The `noise` is what the errors of the probabilities add. */
  private sumOver(panel: Interval): { value: number; ruleError: number; noise: number } {
    const width = panel.to - panel.from;
    const points = this.pointsOf(panel);
    const answers = points.map((x) => this.known.get(x) as Answer);
    const weigh = (weights: readonly number[], part: "value" | "error"): number =>
      width * answers.reduce((total, answer, k) => total + weights[k] * (answer[part] ?? 0), 0);
    const fall = Math.abs((answers[0].value ?? 0) - (answers[4].value ?? 0));
    // The rule sees a staircase as a smooth slope, which is off by up to a step.
    const stairs = this.grain?.kind === "steps" ? fall * this.grain.unit : 0;
    return {
      value: weigh(SIMPSON, "value"),
      ruleError: points[0] === points[4] ? 0 : Math.abs(weigh(CHANGE, "value")) + stairs,
      noise: weigh(SIMPSON, "error"),
    };
  }
}
