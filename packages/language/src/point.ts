// One model of a scenario at one point of its sweeps: evaluated, checked, and turned to plain data.
import type { Quantity } from "@ruin/solver";
import { checkEach, checkOne, checkWhole } from "./checks/findings";
import { checkSettingsGiven } from "./checks/missing-settings";
import { areKnown, problemOf, readSetting, readSettings, type Readings } from "./checks/readings";
import { checkSlips } from "./checks/slips";
import { refusalsOf } from "./checks/unanswered";
import { hasType } from "./evaluation/conform";
import type { Environment } from "./evaluation/environment";
import { askQuestions, QUANTITY } from "./evaluation/questions";
import { dataOf, numberOf, type Use } from "./evaluation/value";
import type { Fault, FaultSink } from "./fault";
import { isList, isStringLiteral, isSweep, type ModelName, type Scenario } from "./generated/ast";
import type { PlannedPoint } from "./plan";
import type { Resampling } from "./resampling";
import { textOf, type Place } from "./syntax/place";
import { DATA_INTERVAL, REINSURANCE, TIME_LIMIT } from "./vocabulary";
import { oneLine } from "./wording";

/** A model, as a scenario names it. */
export interface Subject {
  readonly scenario: Scenario;
  readonly mention: ModelName;
  readonly via: Place;
  /** Hears of the settings that are missing, which belong to no point. */
  readonly reportMissing: FaultSink;
  readonly resampling: Resampling;
}

export interface PointReading {
  readonly readings: Readings;
  readonly asked: readonly Use[];
  readonly timeLimit?: number;
  /** Absent where a value is unknown or missing. */
  readonly planned?: PlannedPoint;
  /** These are held back. All other faults have gone to the environment. */
  readonly unanswerable: readonly Fault[];
}

/** A sweep that an override has fixed keeps its column, with that one value. */
export function sweptValues(environment: Environment, scenario: Scenario): PlannedPoint["point"] {
  return Object.fromEntries(
    scenario.members.filter(isSweep).map((sweep) => {
      const binding = environment.bindings.inPlaceOf(sweep) ?? sweep;
      const { value, node } = environment.valueOf(binding);
      const number = numberOf(value);
      return [
        sweep.name,
        number !== undefined && Number.isFinite(number) ? number : labelOf({ value, node }),
      ];
    }),
  );
}

/** The source text. A programme is often written a treaty to a line, and loses its comments and its last comma. */
function labelOf({ value, node }: Use): string {
  // A label from a file is written nowhere.
  if (value.type === "string" && value.origin === node && !isStringLiteral(node))
    return oneLine(`"${value.text}"`);
  const isProgramme = value.type === "list" && hasType(value, { oneOrListOf: REINSURANCE });
  return isProgramme && isList(node) ? `[${value.items.map(labelOf).join(", ")}]` : oneLine(textOf(node));
}

export function readPoint(
  environment: Environment,
  { scenario, mention, via, reportMissing, resampling }: Subject,
  point: PlannedPoint["point"],
): PointReading {
  const { report } = environment;
  const readings = readSettings(environment);
  const questions = askQuestions(scenario, environment);
  const asked = questions.quantities;
  const isGiven = checkSettingsGiven(scenario, mention, readings, asked, reportMissing);
  checkSlips(readings, questions);
  const [timeLimit, dataInterval] = [TIME_LIMIT, DATA_INTERVAL].map((setting) => {
    const use = readSetting(environment, setting);
    if (use) checkOne(setting, use, report);
    return use && (numberOf(use.value) ?? 0);
  });
  const unanswerable: Fault[] = [];
  if (!questions.isWhole || !isGiven || !areKnown(readings)) {
    checkEach(readings);
    for (const quantity of asked) checkOne(QUANTITY, quantity, report);
    return { readings, asked, timeLimit, unanswerable };
  }
  const problem = problemOf(readings);
  checkWhole(problem, readings, asked, via, (fault) =>
    fault.unanswerable ? unanswerable.push(fault) : report(fault),
  );
  const quantities = asked.map(({ value }) => dataOf(value) as Quantity);
  const planned: PlannedPoint = {
    model: mention.name,
    point,
    problem,
    quantities,
    checks: questions.checks,
    ...(unanswerable.length > 0 && { refusals: refusalsOf(problem, quantities) }),
    ...(dataInterval !== undefined && { dataInterval }),
    ...(environment.columnsRead.size > 0 && { resampled: resampling.of(environment, problem.seed) }),
  };
  return { readings, asked, timeLimit, planned, unanswerable };
}
