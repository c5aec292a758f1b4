import type { Paced } from "@ruin/data";
import { checkAlone, checkAsWritten, mentionedNames } from "./checks/blocks";
import type { FaultLog } from "./checks/fault-log";
import { checkNames } from "./checks/names";
import { readOverrides } from "./checks/overrides";
import { checkStructure } from "./checks/structure";
import { Runaway } from "./evaluation/runaway";
import { isError, type Fault, type FaultSink } from "./fault";
import type { Model } from "./generated/ast";
import type { ScenarioPlan } from "./plan";
import { planScenario } from "./planner";
import { DataReader } from "./program/data-reader";
import { namedLines } from "./program/named-lines";
import { Namespace, type Block } from "./program/namespace";
import type { Program } from "./program/program";
import { salvage, type Salvage } from "./program/salvage";
import { scopeOf, WHOLE_PROGRAM } from "./program/scope";
import { sourceOf } from "./syntax/place";
import type { SourceFile } from "./syntax/source";

export interface AnalysisOptions {
  readonly overrides?: ReadonlyMap<string, string>;
  /** Leaves out all that these scenarios do not build on. A name is here as often as the root declares it. */
  readonly chosen?: readonly string[];
  readonly keepsPoints: boolean;
  /** Hears of each data file that the program names, readable or not. */
  readonly onDataPath?: (path: string) => void;
}

/** Logs all that is wrong with a program, and plans the scenarios of its root. */
export function* analyse(program: Program, log: FaultLog, options: AnalysisOptions): Paced<ScenarioPlan[]> {
  const sound = soundPartOf(program);
  const faults = sound && holdsAll(sound, options.chosen) ? [] : program.faults;
  faults.forEach(log.report);
  if (!sound) return [];
  try {
    const plans = yield* analyseWithData({ ...program, faults }, sound, log, options);
    return faults.length > 0 ? [] : plans;
  } catch (error) {
    if (!(error instanceof Runaway)) throw error;
    log.report(error.fault);
    return [];
  }
}

/** The models that no block in `run` leads to. Lines are left to their company, unless they only hold each other. */
function unusedModels(run: readonly Block[], namespace: Namespace): Model[] {
  const covered = new Set(run.flatMap((block) => namespace.parts(block)));
  const models = [...namespace.models.values()];
  const partsOfLines = (model: Model): Model[] =>
    namespace.linesOf(model).flatMap((line) => namespace.lineage(line));
  const held = new Set(models.flatMap(partsOfLines));
  return [...models.filter((model) => !held.has(model)), ...held].filter((model) => {
    if (covered.has(model)) return false;
    for (const part of partsOfLines(model)) covered.add(part);
    return true;
  });
}

function soundPartOf({ root, faults }: Program): Salvage | undefined {
  // With an import missing or half parsed, any further complaint would be a guess.
  if (faults.length > root.faults.length) return undefined;
  return faults.length > 0 ? salvage(root) : { file: root, mentioned: new Set() };
}

/** Whether scenarios were chosen, and no syntax error touches them. */
function holdsAll({ file }: Salvage, chosen?: readonly string[]): boolean {
  return file.root.scenarios.filter(({ name }) => chosen?.includes(name)).length === chosen?.length;
}

/** Starts again each time that a long data file has had to be read first. */
function* analyseWithData(
  program: Program,
  sound: Salvage,
  log: FaultLog,
  options: AnalysisOptions,
): Paced<ScenarioPlan[]> {
  const data = new DataReader(program.root, options.onDataPath);
  for (;;) {
    const attempt = analyseParsed(program, sound, log, options, data);
    for (let step = attempt.next(); !data.isBehind; step = attempt.next()) {
      if (step.done) return step.value;
      yield;
    }
    yield* data.catchUp();
    log.clear();
    program.faults.forEach(log.report);
  }
}

function* analyseParsed(
  program: Program,
  sound: Salvage,
  log: FaultLog,
  options: AnalysisOptions,
  data: DataReader,
): Paced<ScenarioPlan[]> {
  const soundPart = (file: SourceFile): SourceFile => (file === program.root ? sound.file : file);
  const namespace = new Namespace([...program.files.keys()].map(soundPart), data);
  const mentioned = new Set([...mentionedNames(namespace), ...sound.mentioned]);
  const { chosen } = options;
  const scenarios = sound.file.root.scenarios.filter(({ name }) => chosen?.includes(name) ?? true);
  const overrides = readOverrides(options.overrides ?? new Map(), namespace, log.report);
  const scope = chosen ? scopeOf(scenarios, overrides, namespace) : WHOLE_PROGRAM;
  const report: FaultSink = (fault) => (scope.covers(fault.place) ? log.report(fault) : undefined);
  // What is written may be replaced or unused in this run. Planning finds these faults again where it is not.
  const awaitsUse = (fault: Fault): boolean =>
    fault.code === "data-file" ? !!chosen || overrides.length > 0 : !!chosen && !isError(fault);
  for (const [whole, visible] of program.files) {
    const file = soundPart(whole);
    const own = whole === program.root ? namespace : new Namespace(visible, data);
    checkStructure(file, own, report);
    checkNames(file.root, own, report);
    checkAsWritten(file, own, mentioned, scope, (fault) =>
      awaitsUse(fault) ? undefined : log.report(fault),
    );
    yield;
  }

  const context = { namespace, overrides };
  const planning = { context, log, keepsPoints: options.keepsPoints, tally: { rows: 0 } };
  const plans: ScenarioPlan[] = [];
  for (const scenario of scenarios) plans.push(yield* planScenario(scenario, planning));
  if (chosen) return plans;

  // A damaged scenario may run the models that it names, with other values.
  const named = [...sound.mentioned].flatMap((name) => namespace.models.get(name) ?? []);
  const run = [...namespace.scenarios, ...named, ...namedLines(overrides, namespace)];
  for (const model of unusedModels(run, namespace)) {
    // The doubts about a library's unused models are for its own file.
    checkAlone(model, context, log, sourceOf(model) === program.root);
    yield;
  }
  return plans;
}
