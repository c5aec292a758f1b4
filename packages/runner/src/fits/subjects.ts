// The samples that a scenario fits, each with the one point at which its families are compared.
import { fixedList, isCountFit, type CountFit, type Fit, type RiskModel } from "@ruin/solver";
import { partsOf } from "../company";
import { groupBy } from "../group-by";
import type { SolvedPoint } from "../solved-points";
import { sampleKey } from "./sample-key";

/** The settings of a line that can hold a fit. */
const SETTINGS = ["claims", "arrivals"] as const;

export type AnyFit = Fit | CountFit;

interface PlacedFit {
  readonly fit: AnyFit;
  /** The model or line whose setting holds it. */
  readonly line: RiskModel;
  /** From that setting down, as in `claims`, `tail`. */
  readonly path: readonly string[];
}

export interface FitSubject extends PlacedFit {
  readonly point: SolvedPoint;
  /** All that the scenario fits to this sample, the point's own first. */
  readonly families: readonly string[];
}

/** One for each distinct sample, at the first point that has an answer, or else at the first of all. */
export function fitSubjects(points: readonly SolvedPoint[]): FitSubject[] {
  const placed = points.flatMap((point) => fitsOf(point.problem.model).map((fit) => ({ ...fit, point })));
  return groupBy(placed, ({ fit }) => keyOf(fit)).map((uses) => {
    const chosen = uses.find(({ point }) => point.rows[0].value !== null) ?? uses[0];
    return { ...chosen, families: [...new Set([chosen, ...uses].map(({ fit }) => fit.family))] };
  });
}

/** The subject's model, with `replacement` wherever that family is fitted to that sample. */
export function withFitReplaced({ point, fit }: FitSubject, replacement: object): RiskModel {
  const key = keyOf(fit);
  const replace = (part: unknown): unknown => {
    if (!mayHoldFit(part)) return part;
    if (isFit(part)) return part.family === fit.family && keyOf(part) === key ? replacement : part;
    if (Array.isArray(part)) return part.map(replace);
    return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, replace(value)]));
  };
  return replace(point.problem.model) as RiskModel;
}

function keyOf(fit: AnyFit): string {
  return `${isCountFit(fit) ? "counts" : "sizes"} ${sampleKey(fit)}`;
}

function fitsOf(model: RiskModel): PlacedFit[] {
  const search = (line: RiskModel, part: unknown, path: readonly string[]): PlacedFit[] => {
    if (!mayHoldFit(part)) return [];
    if (isFit(part)) return [{ fit: part, line, path }];
    return Object.entries(part).flatMap(([name, value]) => search(line, value, [...path, name]));
  };
  return SETTINGS.flatMap((setting) =>
    partsOf(model).flatMap((line) => search(line, line[setting], [setting])),
  );
}

function mayHoldFit(part: unknown): part is object {
  return typeof part === "object" && part !== null && !fixedList(part);
}

function isFit(part: object): part is AnyFit {
  return "kind" in part && part.kind === "fit";
}
