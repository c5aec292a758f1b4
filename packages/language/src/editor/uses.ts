import { AstUtils, type AstNode } from "langium";
import { readSettings, withLines } from "../checks/readings";
import type { Definition } from "../evaluation/bindings";
import { Environment } from "../evaluation/environment";
import { Runaway } from "../evaluation/runaway";
import { numberOf, showNumber, type Value } from "../evaluation/value";
import { wantedType } from "../evaluation/wanted-type";
import * as ast from "../generated/ast";
import { indexesOf } from "../planner";
import { blockOf, Namespace, variablesAt } from "../program/namespace";
import type { Program } from "../program/program";
import { textOf } from "../syntax/place";
import { SETTINGS } from "../vocabulary";
import { oneLine } from "../wording";

/** One model in one scenario, or one of its lines, or a block by itself. */
export interface Run {
  readonly environment: Environment;
  readonly model?: ast.Model;
  readonly scenario?: ast.Scenario;
  readonly line?: ast.Model;
}

/** What was read in a run, at the values of the sweeps that bear on it, such as "tail = 4". */
export interface Reading<Result> {
  readonly result: Result;
  readonly run: Run;
  readonly point: string;
}

export interface Survey<Result> {
  readonly readings: readonly Reading<Result>[];
  /** False if there were too many points to visit, as there are in the range of an `optimise`. */
  readonly isComplete: boolean;
}

const MOST_POINTS = 500;
const MILLISECONDS = 300;

const ignore = (): void => undefined;

/** Binding is late, so one expression may have a different value in each model and at each sweep point. */
export class Uses {
  readonly namespace: Namespace;
  /** A tree with a syntax error has holes, and a runaway would only run away again. */
  private canEvaluate: boolean;
  private scenarioRuns?: readonly Run[];

  constructor(program: Program) {
    this.namespace = new Namespace([...program.files.keys()]);
    this.canEvaluate = program.faults.length === 0;
  }

  /** The runs in which the statement that holds a node counts, or else its block by itself. */
  runsOf(node: AstNode): Run[] {
    if (!this.canEvaluate) return [];
    const block = blockOf(node);
    const definition = AstUtils.getContainerOfType(node, isDefinition);
    const runs = this.allRuns().filter(({ environment: { bindings }, scenario, line }) =>
      definition ? bindings.inPlaceOf(definition) === definition : scenario === block && !line,
    );
    if (runs.length > 0) return runs;
    const [alone, ...lines] = this.runsWithLines(ast.isModel(block) ? { model: block } : { scenario: block });
    return [
      alone,
      ...lines.filter(
        ({ environment }) => definition && environment.bindings.inPlaceOf(definition) === definition,
      ),
    ];
  }

  /** The runs of a model, also as a line, or else that of the model by itself. */
  runsOfModel(model: ast.Model): Run[] {
    if (!this.canEvaluate) return [];
    const runs = this.allRuns().filter(({ environment }) => environment.model === model);
    return runs.length > 0 ? runs : this.runsWithLines({ model }).slice(0, 1);
  }

  private allRuns(): readonly Run[] {
    const { scenarios, models } = this.namespace;
    return (this.scenarioRuns ??= scenarios.flatMap((scenario) =>
      scenario.models.flatMap(({ name }) => this.runsWithLines({ scenario, model: models.get(name) })),
    ));
  }

  /** A run, and then those of the lines that it has at its first point. */
  private runsWithLines(blocks: Pick<Run, "model" | "scenario">): Run[] {
    const { namespace } = this;
    const environment = new Environment({ namespace, overrides: [], ...blocks }, "alone", ignore);
    const run = { ...blocks, environment };
    const block = blocks.scenario ?? blocks.model;
    if (!this.canEvaluate || !block || namespace.linesOf(block).length === 0) return [run];
    const { readings } = this.survey([run], [], () => withLines(readSettings(environment)).slice(1));
    const lines = new Set(readings.map(({ result }) => result.environment));
    return [run, ...[...lines].map((line) => ({ ...blocks, environment: line, line: line.model }))];
  }

  /** Reads each run at each point of the sweeps that can change `subjects`, which are nodes or names. */
  survey<Result>(
    runs: readonly Run[],
    subjects: readonly (AstNode | string)[],
    read: (run: Run) => readonly Result[],
  ): Survey<Result> {
    const deadline = performance.now() + MILLISECONDS;
    const readings: Reading<Result>[] = [];
    let [visited, isSampled] = [0, false];
    try {
      for (const run of runs) {
        const { sweeps } = run.environment.bindings;
        const reached = sweeps.length > 0 ? reachedFrom(subjects, run.environment) : new Set();
        isSampled ||= sweeps.some((sweep) => sweep.search && reached.has(sweep));
        for (const point of pointsOf(run.environment, reached)) {
          if (visited++ >= MOST_POINTS || (visited > 1 && performance.now() > deadline))
            return { readings, isComplete: false };
          for (const result of read(run)) readings.push({ result, run, point });
        }
      }
    } catch (error) {
      // Parameters too extreme for a numerical routine have no figures.
      if (error instanceof RangeError) return { readings, isComplete: false };
      if (!(error instanceof Runaway)) throw error;
      this.canEvaluate = false;
    }
    return { readings, isComplete: this.canEvaluate && !isSampled };
  }

  /** What `read` makes of each value that an expression takes. */
  valuesOf<Result>(node: ast.Expression, read: (value: Value) => Result | undefined): Survey<Result> {
    const runs = this.runsOf(node);
    const results = (values: Value[]): Result[] => values.map(read).filter((each) => each !== undefined);
    if (variablesAt(node).length === 0) {
      return this.survey(runs, [node], ({ environment }) =>
        results([environment.evaluator.evaluate(node, wantedType(node, this.namespace))]),
      );
    }
    // The body of a function has values only through its calls.
    const settings = [...SETTINGS.keys()];
    return this.survey(runs, settings, ({ environment }) => {
      const bindings = settings.flatMap((name) => environment.bindings.setting(name) ?? []);
      return results(bindings.flatMap((binding) => madeBy(node, environment.valueOf(binding).value)));
    });
  }
}

function isDefinition(node: AstNode): node is Definition {
  return ast.isLet(node) || ast.isAssignment(node) || ast.isSweep(node);
}

function madeBy(node: AstNode, value: Value): Value[] {
  if (value.origin === node) return [value];
  if (value.type === "spec") return [...value.args.values()].flatMap((part) => madeBy(node, part.value));
  return value.type === "list" && !value.column
    ? value.items.flatMap((item) => madeBy(node, item.value))
    : [];
}

function* pointsOf(environment: Environment, reached: ReadonlySet<unknown>): Generator<string> {
  const { sweeps } = environment.bindings;
  environment.moveTo(sweeps.map(() => 0));
  const sizes = sweeps.map((sweep) => (reached.has(sweep) && environment.sizeOf(sweep)) || 1);
  const count = sizes.reduce((product, size) => product * size, 1);
  const describe = (sweep: ast.Sweep): string => {
    const { value, node } = environment.valueOf(sweep);
    const number = numberOf(value);
    return `${sweep.name} = ${number === undefined ? oneLine(textOf(node)) : showNumber(number)}`;
  };
  for (let ordinal = 0; ordinal < count; ordinal++) {
    environment.moveTo(indexesOf(ordinal, sizes));
    yield sweeps
      .filter((sweep) => reached.has(sweep))
      .map(describe)
      .join(", ");
  }
}

/** All that the subjects mention, directly or not. */
function reachedFrom(
  subjects: readonly (AstNode | string)[],
  { bindings, namespace }: Environment,
): Set<unknown> {
  const reached = new Set(subjects);
  for (const subject of reached) {
    if (typeof subject === "string") {
      for (const binding of [bindings.own(subject), bindings.setting(subject)])
        if (binding) reached.add(binding.$type === "SchedulePart" ? binding.schedule : binding);
      const line = namespace.models.get(subject);
      for (const model of line ? namespace.lineage(line) : []) reached.add(model);
    } else for (const { name } of AstUtils.streamAst(subject).filter(ast.isReference)) reached.add(name);
  }
  return reached;
}
