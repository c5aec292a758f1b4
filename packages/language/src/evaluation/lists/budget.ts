import type { AstNode } from "langium";
import type { FaultSink } from "../../fault";
import { LIMITS } from "../../limits";
import { counted } from "../../wording";
import type { Periods } from "../periods";
import { Runaway } from "../runaway";
import type { Vector } from "./vector";

/** What work on lists needs of the evaluation around it. */
export interface ListContext {
  readonly report: FaultSink;
  readonly budget: ListBudget;
  /** Whether a text behind a name may yet be set again, so that nothing may be concluded from it. */
  readonly areNamesOpen: boolean;
  /** Only for the range from the data. */
  readonly periods?: Periods;
  spend(steps: number, node: AstNode): void;
}

/** Holds one model to the limits on lists. A vector counts once, whether it was worked out now or remembered. */
export class ListBudget {
  private readonly made = new WeakSet<Vector>();
  private readonly kept = new WeakSet<Vector>();
  private elements = 0;
  private elementsAtPoint = 0;
  private keptElements = 0;

  startPoint(): void {
    this.elementsAtPoint = this.elements;
  }

  /** For a result that took a pass over `length` elements. */
  make(vector: Vector, length: number, node: AstNode): void {
    if (this.made.has(vector)) return;
    this.made.add(vector);
    this.elements += length;
    const isPointSpent = this.elements - this.elementsAtPoint > LIMITS.elementsPerPoint;
    if (!isPointSpent && this.elements <= LIMITS.elementsPerModel) return;
    const limit = counted(isPointSpent ? LIMITS.elementsPerPoint : LIMITS.elementsPerModel, "element");
    const advice = isPointSpent ? "Use fewer operations on long lists." : "Take fewer sweep values.";
    throw new Runaway(node, `Evaluation was stopped here after working through ${limit} of lists. ${advice}`);
  }

  /** For a list that goes into a model. A plan holds those of all its points at once. */
  keep(vector: Vector, node: AstNode): void {
    if (vector.read || this.kept.has(vector)) return;
    this.kept.add(vector);
    this.keptElements += vector.elements.length;
    if (this.keptElements <= LIMITS.keptElements) return;
    throw new Runaway(
      node,
      `The lists that are worked out for this model hold more than ${counted(LIMITS.keptElements, "value")} in all, which is the limit. ` +
        "Take fewer sweep values, or change the distribution instead of its data, with `scaled` or `layer`.",
    );
  }
}
