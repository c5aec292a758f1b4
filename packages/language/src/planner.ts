import type { Paced } from "@ruin/data";
import type { Quantity } from "@ruin/solver";
import type { FaultLog, Occasion } from "./checks/fault-log";
import { checkEach, checkOne, checkWhole } from "./checks/findings";
import { checkSettingsGiven } from "./checks/missing-settings";
import { areKnown, problemOf, readSetting, readSettings } from "./checks/readings";
import { refusalsOf, sweptTexts, UnansweredPoints } from "./checks/unanswered";
import { checkSlips } from "./checks/slips";
import type { Context } from "./evaluation/bindings";
import { Environment } from "./evaluation/environment";
import { askQuestions, QUANTITY } from "./evaluation/questions";
import { dataOf, numberOf } from "./evaluation/value";
import { errorAt, type Fault } from "./fault";
import { isExpect, isSweep, type Model, type ModelName, type Scenario } from "./generated/ast";
import { LIMITS } from "./limits";
import { numericLets } from "./numeric-lets";
import type { DataSummary, NumericLet, PlannedPoint, ScenarioPlan, SourcePlace } from "./plan";
import { contains, placeOf, textOf, type Place } from "./syntax/place";
import { DEFAULT_TIME_LIMIT, TIME_LIMIT } from "./vocabulary";
import { counted, oneLine, quote } from "./wording";

const POINTS_SEARCHED_FOR_LETS = 200;

export interface Planning {
  readonly context: Context;
  readonly log: FaultLog;
  /** False to check every point without keeping any. */
  readonly keepsPoints: boolean;
  /** The rows of the file so far, shared by its scenarios. */
  readonly tally: { rows: number };
}

export function sourcePlace({ source, start }: Place): SourcePlace {
  const { line, character } = source.document.positionAt(start);
  return { file: source.path, line: line + 1, column: character + 1 };
}

/** Evaluates and checks a scenario at every point. The plan only means something if no error is logged. */
export function* planScenario(scenario: Scenario, planning: Planning): Paced<ScenarioPlan> {
  const points: PlannedPoint[] = [];
  const lets = new Map<string, NumericLet>();
  const data = new Map<readonly number[], DataSummary>();
  const unanswered = new UnansweredPoints(scenario);
  let timeLimit: number | undefined;
  for (const mention of scenario.models) {
    const model = planning.context.namespace.models.get(mention.name);
    // A base that is unknown or circular has been reported, and all else might follow from it.
    if (!model || planning.context.namespace.lineage(model).at(-1)?.base) continue;
    const run = new ModelRun(scenario, mention, model, unanswered, planning);
    for (const point of run.points(planning.tally)) {
      if (point && planning.keepsPoints) points.push(point);
      yield;
    }
    for (const [column, summary] of run.environment.columnsRead) data.set(column, summary);
    for (const found of run.lets) {
      const key = `${found.file} ${found.start}`;
      const { isCount, limits } = lets.get(key) ?? { isCount: false, limits: [] };
      lets.set(key, {
        ...found,
        isCount: isCount || found.isCount,
        limits: [...new Set([...limits, ...found.limits])],
      });
    }
    // There is one limit for the scenario, so of several the longest counts.
    if (run.timeLimit !== undefined) timeLimit = Math.max(timeLimit ?? 0, run.timeLimit);
  }
  unanswered.tell(planning.log);
  return {
    ...sourcePlace(placeOf(scenario)),
    name: scenario.name,
    timeLimit: timeLimit ?? DEFAULT_TIME_LIMIT,
    sweeps: scenario.members.filter(isSweep).map(({ name }) => name),
    expectations: scenario.members
      .filter(isExpect)
      .map((each) => oneLine(textOf(each).slice("expect".length).trim())),
    expectationPlaces: scenario.members.filter(isExpect).map((each) => sourcePlace(placeOf(each))),
    lets: [...lets.values()].sort((a, b) => a.file.localeCompare(b.file) || a.start - b.start),
    data: [...data.values()],
    points,
  };
}

interface PointOccasion extends Occasion {
  /** Empty until the swept values are known. */
  point: PlannedPoint["point"];
}

/** One model of a scenario, taken through every sweep point. */
class ModelRun {
  timeLimit?: number;
  /** With repeats, as different points may need different names. */
  readonly lets: NumericLet[] = [];
  readonly environment: Environment;
  private pointsToSearch: number;
  private readonly via: Place;
  private readonly log: FaultLog;
  private occasion: PointOccasion;

  constructor(
    private readonly scenario: Scenario,
    private readonly mention: ModelName,
    private readonly model: Model,
    private readonly unanswered: UnansweredPoints,
    { context, log, keepsPoints }: Planning,
  ) {
    this.pointsToSearch = keepsPoints ? POINTS_SEARCHED_FOR_LETS : 0;
    this.log = log;
    this.via = placeOf(mention);
    this.occasion = this.newOccasion();
    this.environment = new Environment({ ...context, model, scenario }, "scenario", (fault) =>
      log.add(fault, this.occasion),
    );
  }

  *points(tally: Planning["tally"]): Generator<PlannedPoint | undefined> {
    const { environment } = this;
    const { sweeps } = environment.bindings;
    const sizes = sweeps.map((sweep) => environment.sizeOf(sweep) ?? 1);
    const count = sizes.reduce((product, size) => product * size, 1);
    if (count > LIMITS.sweepPoints) {
      const largest = sweeps[sizes.indexOf(Math.max(...sizes))];
      const message =
        `The sweeps give ${counted(count, "point")}, but the limit is ${LIMITS.sweepPoints.toLocaleString("en-US")}. ` +
        "Take fewer values or a longer step.";
      environment.report(errorAt(largest.domain, "limit", message));
      return;
    }
    for (let ordinal = 0; ordinal < count; ordinal++) {
      if (ordinal > 0) this.occasion = this.newOccasion();
      environment.moveTo(indexesOf(ordinal, sizes));
      const point = this.planPoint();
      if (ordinal === 0 && (tally.rows += count * (point?.quantities.length ?? 1)) > LIMITS.rows) {
        const message =
          `With this scenario the file has more than ${counted(LIMITS.rows, "row")} of results, which is the limit. ` +
          "Take fewer sweep values, models or quantities, or split the file.";
        environment.report(errorAt(sweeps[0]?.domain ?? this.scenario, "limit", message));
        return;
      }
      yield point;
    }
  }

  private planPoint(): PlannedPoint | undefined {
    const { environment, scenario, occasion } = this;
    const { report } = environment;
    occasion.point = this.sweptValues();
    const readings = readSettings(environment);
    const questions = askQuestions(scenario, environment);
    const isGiven = checkSettingsGiven(
      scenario,
      this.mention,
      readings,
      questions.quantities,
      this.log.report,
    );
    checkSlips(readings, questions);
    const timeLimit = readSetting(environment, TIME_LIMIT);
    if (timeLimit) {
      checkOne(TIME_LIMIT, timeLimit, report);
      this.timeLimit = Math.max(this.timeLimit ?? 0, numberOf(timeLimit.value) ?? 0);
    }
    if (!questions.isWhole || !isGiven || !areKnown(readings)) {
      checkEach(readings);
      for (const quantity of questions.quantities) checkOne(QUANTITY, quantity, report);
      return undefined;
    }
    if (this.pointsToSearch-- > 0) this.lets.push(...numericLets(readings, questions.quantities));
    const problem = problemOf(readings);
    const unanswerable: Fault[] = [];
    checkWhole(problem, readings, questions.quantities, this.via, (fault) =>
      fault.unanswerable ? unanswerable.push(fault) : report(fault),
    );
    const quantities = questions.quantities.map(({ value }) => dataOf(value) as Quantity);
    const planned: PlannedPoint = {
      model: this.model.name,
      point: occasion.point,
      problem,
      quantities,
      checks: questions.checks,
      ...(unanswerable.length > 0 && { refusals: refusalsOf(problem, quantities) }),
    };
    const asked = questions.quantities.map(({ node }) => node);
    this.unanswered.add(planned, asked, unanswerable, occasion);
    return planned;
  }

  /** A sweep that an override has fixed keeps its column, with that one value. */
  private sweptValues(): PlannedPoint["point"] {
    const { environment } = this;
    return Object.fromEntries(
      this.scenario.members.filter(isSweep).map((sweep) => {
        const binding = environment.bindings.inPlaceOf(sweep) ?? sweep;
        const { value, node } = environment.valueOf(binding);
        const number = numberOf(value);
        return [sweep.name, number !== undefined && Number.isFinite(number) ? number : oneLine(textOf(node))];
      }),
    );
  }

  private newOccasion(): PointOccasion {
    const describe = (fault: Fault): string => this.describe(fault, occasion.point);
    const occasion: PointOccasion = { model: this.model.name, via: this.via, point: {}, describe };
    return occasion;
  }

  private describe({ place }: Fault, point: PlannedPoint["point"]): string {
    const values = sweptTexts(point);
    const where = `In model ${this.model.name}`;
    if (values.length > 0) return `${where}, at ${values.join(", ")}`;
    if (contains(placeOf(this.scenario), place) && this.scenario.models.length === 1) return "";
    return `${where}, scenario ${quote(this.scenario.name)}`;
  }
}

/** The last sweep changes fastest. */
export function indexesOf(ordinal: number, sizes: readonly number[]): number[] {
  const indexes = sizes.map(() => 0);
  let rest = ordinal;
  for (let level = sizes.length - 1; level >= 0; level--) {
    indexes[level] = rest % sizes[level];
    rest = Math.floor(rest / sizes[level]);
  }
  return indexes;
}
