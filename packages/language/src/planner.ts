import type { Paced } from "@ruin/data";
import type { FaultLog, Occasion } from "./checks/fault-log";
import { sweptTexts, UnansweredPoints } from "./checks/unanswered";
import type { Context } from "./evaluation/bindings";
import { Environment } from "./evaluation/environment";
import { errorAt, type Fault } from "./fault";
import { isExpect, isSweep, type Model, type ModelName, type Scenario, type Sweep } from "./generated/ast";
import { LIMITS } from "./limits";
import { numericLets } from "./numeric-lets";
import { OptimisedPoint, whyNoBest } from "./optimised";
import type { DataSummary, NumericLet, PlannedPoint, ScenarioPlan, SourcePlace } from "./plan";
import { readPoint, sweptValues, type PointReading, type Subject } from "./point";
import { Resampling } from "./resampling";
import { contains, placeOf, textOf, type Place } from "./syntax/place";
import { DEFAULT_TIME_LIMIT, namesOf } from "./vocabulary";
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
  const data = new Map<object, DataSummary>();
  const unanswered = new UnansweredPoints(scenario);
  const resampling = new Resampling();
  let timeLimit: number | undefined;
  for (const mention of scenario.models) {
    const model = planning.context.namespace.models.get(mention.name);
    // A base that is unknown or circular has been reported, and all else might follow from it.
    if (!model || planning.context.namespace.lineage(model).at(-1)?.base) continue;
    const run = new ModelRun(scenario, mention, model, unanswered, resampling, planning);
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
    sweeps: scenario.members.filter(isSweep).flatMap(({ name, search }) => (search ? [] : [name])),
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
  private readonly subject: Subject;
  private readonly context: Context;
  private readonly log: FaultLog;
  private occasion: PointOccasion;

  constructor(
    private readonly scenario: Scenario,
    mention: ModelName,
    private readonly model: Model,
    private readonly unanswered: UnansweredPoints,
    resampling: Resampling,
    { context, log, keepsPoints }: Planning,
  ) {
    this.pointsToSearch = keepsPoints ? POINTS_SEARCHED_FOR_LETS : 0;
    this.log = log;
    this.subject = { scenario, mention, via: placeOf(mention), reportMissing: log.report, resampling };
    this.context = { ...context, model, scenario };
    this.occasion = this.newOccasion();
    this.environment = new Environment(this.context, "scenario", (fault) => log.add(fault, this.occasion));
  }

  *points(tally: Planning["tally"]): Generator<PlannedPoint | undefined> {
    const { environment } = this;
    const { sweeps } = environment.bindings;
    const search = sweeps.find((sweep) => sweep.search);
    const sizes = sweeps.map((sweep) => (sweep.search ? 1 : (environment.sizeOf(sweep) ?? 1)));
    const count = sizes.reduce((product, size) => product * size, 1);
    const most = search ? LIMITS.optima : LIMITS.sweepPoints;
    if (count > most) {
      const largest = sweeps[sizes.indexOf(Math.max(...sizes))];
      const message =
        `The sweeps give ${counted(count, "point")}, but the limit${search ? " beside `optimise`" : ""} is ${most.toLocaleString("en-US")}. ` +
        "Take fewer values or a longer step.";
      environment.report(errorAt(largest.domain, "limit", message));
      return;
    }
    for (let ordinal = 0; ordinal < count; ordinal++) {
      if (ordinal > 0) this.occasion = this.newOccasion();
      const indexes = indexesOf(ordinal, sizes);
      environment.moveTo(indexes);
      const point = search ? this.planOptimum(search, indexes) : this.planPoint();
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
    const { environment, occasion } = this;
    occasion.point = sweptValues(environment, this.scenario);
    const reading = readPoint(environment, this.subject, occasion.point);
    this.gather(reading);
    return this.admit(reading, occasion);
  }

  private planOptimum(search: Sweep, indexes: readonly number[]): PlannedPoint | undefined {
    const span = this.environment.spanOf(search);
    if (!span) return this.planPoint();
    const optimised = new OptimisedPoint(this.context, this.subject, indexes, span);
    const { attempts, chosen, faults } = optimised.survey();
    for (const attempt of attempts) {
      this.gather(attempt);
      for (const [column, summary] of attempt.environment.columnsRead)
        this.environment.columnsRead.set(column, summary);
    }
    // One occasion for them all, so that the values of a range do not count as more points.
    const { occasion } = this;
    for (const { fault, point } of faults) {
      occasion.point = point;
      this.log.add(fault, occasion);
    }
    occasion.point = chosen.point;
    if (!chosen.planned) return undefined;
    const kinds = chosen.planned.quantities.map(({ kind }) => kind);
    const noBest = whyNoBest(kinds, namesOf("quantity"));
    if (noBest) this.log.report(errorAt(chosen.asked[0].node, "type", noBest));

    const elsewhere = ` No other ${quote(search.name)} that was checked has an answer either.`;
    const unanswerable = chosen.unanswerable.map((fault) => ({
      ...fault,
      message: fault.message + elsewhere,
    }));
    const planned = this.admit({ ...chosen, unanswerable }, occasion);
    if (!planned || planned.refusals?.[0] === undefined) {
      const { from, to } = span;
      return planned && { ...planned, search: { name: search.name, from, to, at: (x) => optimised.at(x) } };
    }
    const point = Object.fromEntries(Object.entries(planned.point).filter(([name]) => name !== search.name));
    const reason = `No ${search.name} that was tried has an answer. At ${planned.point[search.name]}: ${planned.refusals[0]}`;
    return { ...planned, point, refusals: kinds.map(() => reason) };
  }

  private gather({ timeLimit, planned, readings, asked }: PointReading): void {
    if (timeLimit !== undefined) this.timeLimit = Math.max(this.timeLimit ?? 0, timeLimit);
    if (planned && this.pointsToSearch-- > 0) this.lets.push(...numericLets(readings, asked));
  }

  private admit(
    { planned, asked, unanswerable }: PointReading,
    occasion: Occasion,
  ): PlannedPoint | undefined {
    const nodes = asked.map(({ node }) => node);
    if (planned) this.unanswered.add(planned, nodes, unanswerable, occasion);
    return planned;
  }

  private newOccasion(): PointOccasion {
    const describe = (fault: Fault): string => this.describe(fault, occasion.point);
    const occasion: PointOccasion = { model: this.model.name, via: this.subject.via, point: {}, describe };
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
