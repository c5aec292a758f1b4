import { MODEL_SETTINGS, needFunds, PROBLEM_SETTINGS, SETTINGS_OF_A_LINE } from "@ruin/solver";
import type { Use } from "../evaluation/value";
import { errorAt, type FaultSink } from "../fault";
import { isAssignment, type ModelName, type Scenario } from "../generated/ast";
import type { Block } from "../program/namespace";
import { nameOf, placeOf } from "../syntax/place";
import { LINES, SCHEDULED_SETTINGS, SETTINGS } from "../vocabulary";
import { nearestNames, quote, quoteAll } from "../wording";
import type { LineReadings, Readings } from "./readings";

/** The settings that a model lacks, or one of its lines. */
export interface Lack {
  readonly line?: LineReadings;
  readonly names: readonly string[];
}

const REQUIRED = MODEL_SETTINGS.filter(({ optional }) => !optional).map(({ name }) => name);

/** The settings of `SCHEDULED_SETTINGS` that these quantities need. One that is at fault is given no say. */
export function fundsFor(quantities: readonly Use[]): readonly string[] {
  const known = quantities.flatMap(({ value }) => (value.type === "spec" ? [value.data] : []));
  return known.length > 0 && needFunds(known) ? SCHEDULED_SETTINGS : [];
}

/** `funds` says whether it needs a `capital` and a `premium`. A company may leave its premium to its lines. */
export function lacksOf(readings: Readings, funds: readonly string[], line?: LineReadings): Lack[] {
  const { settings, lines } = readings;
  const isSpared = (name: string): boolean =>
    (SCHEDULED_SETTINGS.includes(name) && !funds.includes(name)) ||
    (settings.has(LINES) && (name === "premium" || SETTINGS_OF_A_LINE.includes(name)));
  const names = REQUIRED.filter((name) => !settings.has(name) && !isSpared(name));
  const left = funds.filter((name) => name === "premium" && !settings.has(name));
  return [
    ...(names.length > 0 ? [{ line, names }] : []),
    ...lines.flatMap((each) => lacksOf(each, left, each)),
  ];
}

/** A misspelt setting is one mistake, so it is not reported as missing too. */
function withoutMisspelt(names: readonly string[], blocks: readonly Block[]): string[] {
  const misspelt = blocks
    .flatMap(({ members }) => members.filter(isAssignment))
    .filter(({ name }) => !SETTINGS.has(name))
    .map(({ name }) => nearestNames(name, SETTINGS.keys())[0]);
  const isLeftToLines = (name: string): boolean =>
    misspelt.includes(LINES) && name !== "capital" && REQUIRED.includes(name);
  return names.filter((name) => !misspelt.includes(name) && !isLeftToLines(name));
}

/** Finds the settings that neither a scenario nor the model it mentions supplies, and tells whether all are there. */
export function checkSettingsGiven(
  scenario: Scenario,
  mention: ModelName,
  readings: Readings,
  quantities: readonly Use[],
  report: FaultSink,
): boolean {
  const unset = PROBLEM_SETTINGS.filter(({ key, optional }) => !optional && !readings.settings.has(key)).map(
    ({ name }) => name,
  );
  const lacks = lacksOf(readings, fundsFor(quantities));
  if (unset.length === 0 && lacks.length === 0) return true;

  const { namespace, model } = readings.environment;
  const blocks = [scenario, ...(model ? namespace.lineage(model) : [])];
  for (const name of withoutMisspelt(unset, blocks)) {
    const message = `The scenario ${quote(scenario.name)} has no ${quote(name)}. Add ${quote(`${name} = …`)}.`;
    report(errorAt(nameOf(scenario), "missing-setting", message));
  }
  for (const { line, names: all } of lacks) {
    const names = withoutMisspelt(all, line ? [...namespace.lineage(line.model), ...blocks] : blocks);
    if (names.length === 0) continue;
    const lack = `has no ${quoteAll(names, "or")}. Set ${names.length > 1 ? "them" : "it"}`;
    if (line) {
      const other = names.includes("premium")
        ? " A `premium` of the company would stand for all its lines."
        : "";
      const message = `The line ${quote(line.model.name)} ${lack} in that model.${other}`;
      report({ ...errorAt(line.item, "missing-setting", message), via: placeOf(mention) });
    } else {
      const schedule = SCHEDULED_SETTINGS.every((name) => names.includes(name))
        ? " One `h(t) = …` gives both capital and premium."
        : "";
      const message = `The model ${quote(mention.name)} ${lack} in the model or in this scenario.${schedule}`;
      report(errorAt(mention, "missing-setting", message));
    }
  }
  return false;
}
