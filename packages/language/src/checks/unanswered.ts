// Points of a scenario that are valid but have no answer, such as those where the cover costs more than the premium.
import type { Problem, Quantity } from "@ruin/solver";
import type { AstNode } from "langium";
import type { Fault } from "../fault";
import type { Scenario } from "../generated/ast";
import type { PlannedPoint } from "../plan";
import { counted, quote } from "../wording";
import type { FaultLog, Occasion } from "./fault-log";
import { findingsOf } from "./remembered";

/** About as many as a hover can show. The rows name them all. */
const MOST_LISTED_POINTS = 20;

interface Sighting {
  readonly fault: Fault;
  readonly occasion: Occasion;
  readonly point: PlannedPoint["point"];
}

/** For each quantity of a problem that has an error, why it has no value, unless it has one all the same. */
export function refusalsOf(problem: Problem, quantities: readonly Quantity[]): (string | undefined)[] {
  const reason = (asked: readonly Quantity[]): string | undefined =>
    findingsOf(problem, asked)
      .filter(({ severity }) => severity === "error")
      .map(({ message }) => message)
      .join(" ") || undefined;
  const refusals = quantities.map((quantity) => reason([quantity]));
  return refusals.some(Boolean) ? refusals : quantities.map(() => reason(quantities));
}

/** Holds back one scenario's unanswerable faults, until it is known whether other points have an answer. */
export class UnansweredPoints {
  private pointCount = 0;
  private readonly sightings: Sighting[] = [];
  /** Whether each `report` or `expect` has a value anywhere. */
  private readonly isAnswered = new Map<AstNode, boolean>();

  constructor(private readonly scenario: Scenario) {}

  /** `asked` holds the source of each of the point's quantities. */
  add(planned: PlannedPoint, asked: readonly AstNode[], faults: readonly Fault[], occasion: Occasion): void {
    this.pointCount++;
    for (const fault of faults) this.sightings.push({ fault, occasion, point: planned.point });
    asked.forEach((node, index) => {
      this.isAnswered.set(node, this.isAnswered.get(node) || planned.refusals?.[index] === undefined);
    });
  }

  /** Logs a warning for each cause. They stay errors if some quantity has no value at any point. */
  tell(log: FaultLog): void {
    if (![...this.isAnswered.values()].every(Boolean)) {
      for (const { fault, occasion } of this.sightings) log.add(fault, occasion);
      return;
    }
    const byCause = new Map<string, Map<Occasion, Sighting>>();
    for (const sighting of this.sightings) {
      const { code, place } = sighting.fault;
      const key = `${code} ${place.start} ${place.end} ${place.source.path}`;
      const points = byCause.get(key) ?? new Map<Occasion, Sighting>();
      if (!points.has(sighting.occasion)) points.set(sighting.occasion, sighting);
      byCause.set(key, points);
    }
    for (const points of byCause.values()) log.report(this.warning([...points.values()]));
  }

  private warning(sightings: readonly Sighting[]): Fault {
    const [{ fault, occasion }] = sightings;
    const names = sightings.slice(0, MOST_LISTED_POINTS).map((sighting) => this.describe(sighting));
    if (sightings.length > names.length)
      names.push(`and ${counted(sightings.length - names.length, "other")}`);
    const share = `${sightings.length.toLocaleString("en-US")} of ${counted(this.pointCount, "point")}`;
    const message =
      `${fault.message} (Scenario ${quote(this.scenario.name)} has no value at ${share}: ${names.join("; ")}.` +
      `${sightings.length > 1 ? " Each row gives its own reason." : ""})`;
    return { ...fault, severity: "warning", message, via: occasion.via };
  }

  private describe({ occasion, point }: Sighting): string {
    const model = this.scenario.models.length > 1 ? [`model ${occasion.model}`] : [];
    return [...model, ...sweptTexts(point)].join(", ");
  }
}

export function sweptTexts(point: PlannedPoint["point"]): string[] {
  return Object.entries(point).map(([name, value]) => `${name} = ${value}`);
}
