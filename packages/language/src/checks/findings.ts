import {
  checkSpec,
  checkValue,
  type Finding,
  type Parameter,
  type Path,
  type Problem,
  type Quantity,
} from "@ruin/solver";
import { describePosition, isDefined } from "../evaluation/lists/undefined-elements";
import { dataOf, follow, type Use } from "../evaluation/value";
import { headingOf, type FaultSink } from "../fault";
import { isArgument } from "../generated/ast";
import { contains, nameOf, placeOf, type Place } from "../syntax/place";
import { LINES, REINSURANCE } from "../vocabulary";
import { SOLVER_SETTINGS, withLines, type LineReadings, type Readings } from "./readings";
import { findingsOf } from "./remembered";

/** Runs all the solver's checks. A finding about no one setting goes to its line, or else to `fallback`. */
export function checkWhole(
  problem: Problem,
  readings: Readings,
  quantities: readonly Use[],
  fallback: Place,
  report: FaultSink,
): void {
  const asked = quantities.map(({ value }) => dataOf(value) as Quantity);
  for (const finding of findingsOf(problem, asked)) {
    const { path } = finding;
    const { line, rest } =
      path[0] === "model" ? lineAt(readings, path.slice(1)) : { line: undefined, rest: path };
    const isAsked = path[0] === "quantities";
    const use = isAsked ? quantities[Number(path[1])] : (line ?? readings).settings.get(String(rest[0]));
    const trail = line?.environment.trail();
    const heading = headingOf(trail);
    const message = finding.message.slice(finding.message.startsWith(heading) ? heading.length : 0);
    const reportInLine: FaultSink = (fault) => report({ ...fault, message, line: trail });
    if (use) reportFinding({ ...finding, path: rest.slice(isAsked ? 2 : 1) }, use, reportInLine);
    else reportInLine({ ...finding, place: line ? placeOf(line.item) : fallback });
  }
}

/** The innermost line that a path from a model leads into, with the rest of the path. */
function lineAt(readings: Readings, path: Path): { line?: LineReadings; rest: Path } {
  const [key, index, ...rest] = path;
  const line = key === LINES && typeof index === "number" ? readings.lines.at(index) : undefined;
  return line ? { line, ...lineAt(line, rest) } : { rest: path };
}

/** Checks each setting by itself, for a problem that lacks some. */
export function checkEach(readings: Readings): void {
  for (const { environment, settings } of withLines(readings)) {
    for (const setting of SOLVER_SETTINGS) {
      const use = settings.get(setting.key);
      const isScheduled = environment.bindings.setting(setting.name)?.$type === "SchedulePart";
      if (use && !isScheduled) checkOne(setting, use, environment.report);
    }
  }
}

export function checkOne(parameter: Parameter, use: Use, report: FaultSink): void {
  for (const finding of checkValue(parameter, dataOf(use.value))) reportFinding(finding, use, report);
}

/** Checks the catalog values and the elements in a value that stands in no setting. */
export function checkLoose(use: Use, report: FaultSink): void {
  const { value } = use;
  isDefined(value, report);
  if (value.type === "list" && !value.column) for (const item of value.items) checkLoose(item, report);
  if (value.type === "spec" && value.entry) {
    for (const finding of checkSpec(value.data)) reportFinding(finding, use, report);
  }
}

/** Puts a finding on the expression that made the value at fault. */
function reportFinding({ path, ...finding }: Finding, whole: Use, report: FaultSink): void {
  const { value, node } = follow(whole, path);
  if (value.type === "unknown") return;
  // A treaty that is sound by itself is at fault for its place in the list, wherever it was made.
  const isMisplaced =
    value.type === "spec" &&
    value.entry?.category === REINSURANCE &&
    finding.code === "argument" &&
    typeof path.at(-1) === "number" &&
    value.isWhole &&
    checkSpec(value.data).length === 0;
  if (isMisplaced) return report({ ...finding, place: placeOf(node) });
  const argument = node.$container;
  const isAboutValue = value.type === "spec" || value.type === "list" || value.type === "model";
  const isAboutArgument = finding.code === "argument" && !isAboutValue;
  const place = isAboutArgument && isArgument(argument) ? nameOf(argument) : placeOf(value.origin);
  const use = placeOf(node);
  const index = path.at(-1);
  if (value.type === "list" && value.column?.rows && typeof index === "number") {
    const position = describePosition(value.column, index);
    finding.message = finding.message.replace(/^Item [\d,]+ of/, `In ${position},`);
  }
  report({ ...finding, place, use: contains(use, place) || isAboutArgument ? undefined : use });
}
