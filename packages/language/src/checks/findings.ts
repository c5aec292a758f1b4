import {
  checkSpec,
  checkValue,
  MODEL_SETTINGS,
  PROBLEM_SETTINGS,
  type Finding,
  type Parameter,
  type Problem,
  type Quantity,
  type Setting,
} from "@ruin/solver";
import { conform } from "../evaluation/conform";
import type { Environment } from "../evaluation/environment";
import { dataOf, follow, isWhole, type Use } from "../evaluation/value";
import type { FaultSink } from "../fault";
import { isArgument } from "../generated/ast";
import { contains, nameOf, placeOf, type Place } from "../syntax/place";
import { findingsOf } from "./remembered";

/** The settings that have a value, by their field in a model or a problem. */
export type Readings = ReadonlyMap<string, Use>;

export const SOLVER_SETTINGS: readonly Setting[] = [...MODEL_SETTINGS, ...PROBLEM_SETTINGS];

export function readSetting(environment: Environment, setting: Parameter): Use | undefined {
  const binding = environment.bindings.get(setting.name);
  if (!binding) return undefined;
  const use = environment.valueOf(binding);
  return { node: use.node, value: conform(use, setting, environment.report) };
}

export function readSettings(environment: Environment): Readings {
  const readings = new Map<string, Use>();
  for (const setting of SOLVER_SETTINGS) {
    const use = readSetting(environment, setting);
    if (use) readings.set(setting.key, use);
  }
  return readings;
}

export function isComplete(readings: Readings, settings: readonly Setting[]): boolean {
  return settings.every(({ key, optional }) => {
    const use = readings.get(key);
    return use ? isWhole(use.value) : optional;
  });
}

/** The horizon is missing where the readings lack one. */
export function problemOf(readings: Readings): Problem {
  const fields = (settings: readonly Setting[]): Record<string, unknown> => {
    const record: Record<string, unknown> = {};
    for (const { key } of settings) {
      const use = readings.get(key);
      if (use) record[key] = dataOf(use.value);
    }
    return record;
  };
  return { model: fields(MODEL_SETTINGS), ...fields(PROBLEM_SETTINGS) } as unknown as Problem;
}

/** Runs all the solver's checks. A finding about no one setting goes to `fallback`. */
export function checkWhole(
  problem: Problem,
  readings: Readings,
  quantities: readonly Use[],
  fallback: Place,
  report: FaultSink,
): void {
  const asked = quantities.map(({ value }) => dataOf(value) as Quantity);
  for (const finding of findingsOf(problem, asked)) {
    const [head, second] = finding.path;
    const isNested = head === "model" || head === "quantities";
    const use =
      head === "quantities" ? quantities[Number(second)] : readings.get(String(isNested ? second : head));
    if (use) reportFinding({ ...finding, path: finding.path.slice(isNested ? 2 : 1) }, use, report);
    else report({ ...finding, place: fallback });
  }
}

/** Checks each setting by itself, for a problem that lacks some. */
export function checkEach(environment: Environment, readings: Readings): void {
  for (const setting of SOLVER_SETTINGS) {
    const use = readings.get(setting.key);
    const isScheduled = environment.bindings.get(setting.name)?.$type === "SchedulePart";
    if (use && !isScheduled) checkOne(setting, use, environment.report);
  }
}

export function checkOne(parameter: Parameter, use: Use, report: FaultSink): void {
  for (const finding of checkValue(parameter, dataOf(use.value))) reportFinding(finding, use, report);
}

/** Checks the catalog values in a value that stands in no setting. */
export function checkLoose(use: Use, report: FaultSink): void {
  const { value } = use;
  if (value.type === "list" && !value.column) for (const item of value.items) checkLoose(item, report);
  if (value.type === "spec" && value.entry) {
    for (const finding of checkSpec(value.data)) reportFinding(finding, use, report);
  }
}

/** Puts a finding on the expression that made the value at fault. */
function reportFinding({ path, ...finding }: Finding, whole: Use, report: FaultSink): void {
  const { value, node } = follow(whole, path);
  if (value.type === "unknown") return;
  const argument = node.$container;
  const isAboutArgument = finding.code === "argument" && value.type !== "spec" && value.type !== "list";
  const place = isAboutArgument && isArgument(argument) ? nameOf(argument) : placeOf(value.origin);
  const use = placeOf(node);
  report({ ...finding, place, use: contains(use, place) || isAboutArgument ? undefined : use });
}
