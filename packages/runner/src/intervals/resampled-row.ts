// One row on its way to a range.
import type { PlannedPoint } from "@ruin/language";
import { contentKey, noValue, type Outcome, type RiskModel } from "@ruin/solver";
import type { Row } from "../results";
import { aimAfter, firstAim, type Aim, type Asking } from "./aim";
import { usualCount } from "./ends";

export type Evaluation = ReturnType<NonNullable<PlannedPoint["resampled"]>>;

/** An aim must be missed by this factor for a resample to be solved again. */
const SLACK = 2;

export class ResampledRow {
  /** By the number of the resample. */
  readonly outcomes: (Outcome | undefined)[] = [];
  readonly wanted: number;
  private aim: Aim;

  /** `place` is among the quantities of the point, and `real` is its model with all its prices. */
  constructor(
    readonly row: Row,
    readonly point: PlannedPoint,
    private readonly place: number,
    readonly level: number,
    private readonly real: RiskModel,
  ) {
    this.wanted = usualCount(level);
    this.aim = firstAim(row);
  }

  lacks(index: number): boolean {
    return index < this.wanted && !this.outcomes[index];
  }

  /** What has to be solved for a resample, unless its outcome is plain. */
  ask(index: number, evaluation: Evaluation): Asking | undefined {
    const { point, place, row } = this;
    const { problem } = point;
    if (typeof evaluation === "string")
      return void (this.outcomes[index] = { ...noValue(evaluation), method: row.method });
    // The row asks about this capital and these arguments, even where they were worked out from the data.
    const model = { ...evaluation, capital: problem.model.capital };
    if (contentKey(model) === contentKey({ ...problem.model, capital: model.capital }))
      return void (this.outcomes[index] = { ...row, converged: true });
    const question = { ...problem, model, quantity: point.quantities[place] };
    return { question, row, aim: this.aim, real: this.real };
  }

  /** Takes the aim that the outcomes so far call for, and forgets those that are too rough for it. Whether any were. */
  sharpen(): boolean {
    this.aim = aimAfter(this.row, this.found());
    const allowed = SLACK * Math.max(this.aim.error, this.row.error ?? 0);
    const isRough = (outcome?: Outcome): boolean =>
      !!outcome?.converged &&
      (outcome.error ?? 0) > allowed * Math.max(1, Math.abs(outcome.value ?? 0) / this.aim.size);
    const rough = [...this.outcomes.keys()].filter((index) => isRough(this.outcomes[index]));
    for (const index of rough) this.outcomes[index] = undefined;
    return rough.length > 0;
  }

  /** Up to the first gap: those that took longest are not left out of a range that was cut short. */
  found(): Outcome[] {
    const gap = this.outcomes.findIndex((outcome) => !outcome);
    return this.outcomes.slice(0, gap < 0 ? undefined : gap) as Outcome[];
  }
}
