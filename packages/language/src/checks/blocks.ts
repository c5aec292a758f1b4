import { SETTINGS_OF_A_LINE } from "@ruin/solver";
import type { Context } from "../evaluation/bindings";
import { conform } from "../evaluation/conform";
import { Environment } from "../evaluation/environment";
import { specValue } from "../evaluation/value";
import type { FaultSink } from "../fault";
import {
  isAssignment,
  isLet,
  isReference,
  isScenario,
  type Assignment,
  type Let,
  type Model,
} from "../generated/ast";
import type { Namespace } from "../program/namespace";
import type { Scope } from "../program/scope";
import { descendantsOf } from "../syntax/descendants";
import { contains, nameOf, placeOf } from "../syntax/place";
import type { SourceFile } from "../syntax/source";
import { LINES, SCHEDULE } from "../vocabulary";
import type { FaultLog, Occasion } from "./fault-log";
import { checkEach, checkLoose, checkOne, checkWhole } from "./findings";
import { lacksOf } from "./missing-settings";
import { areKnown, problemOf, readSettings } from "./readings";
import { checkSlips } from "./slips";

/** The names that some expression mentions. */
export function mentionedNames(namespace: Namespace): Set<string> {
  const nodes = namespace.files.flatMap(({ root }) => descendantsOf(root).filter(isReference));
  return new Set(nodes.map(({ name }) => name));
}

/** Finds what is wrong in a file's definitions as they are written, even those that no scenario reaches. */
export function checkAsWritten(
  file: SourceFile,
  namespace: Namespace,
  mentioned: ReadonlySet<string>,
  scope: Scope,
  report: FaultSink,
): void {
  const check = (definitions: readonly (Let | Assignment)[], context: Partial<Context>): void => {
    const environment = new Environment({ namespace, overrides: [], ...context }, "as-written", report);
    for (const definition of definitions) {
      if (scope.covers(placeOf(definition))) checkDefinition(definition, environment, mentioned);
    }
  };
  check(file.root.lets, {});
  for (const block of [...file.root.models, ...file.root.scenarios]) {
    const definitions = block.members.filter((member) => isLet(member) || isAssignment(member));
    check(definitions, isScenario(block) ? { scenario: block } : { model: block });
  }
}

function checkDefinition(
  definition: Let | Assignment,
  environment: Environment,
  mentioned: ReadonlySet<string>,
): void {
  const { report, evaluator } = environment;
  evaluator.startPoint();
  if (isLet(definition) && definition.signature) return evaluator.inspect(definition);
  const use = environment.valueOf(definition);
  const setting = isAssignment(definition) ? environment.namespace.settingOf(definition) : undefined;
  // The lack of an answer is judged where the setting is used, as other points may have one.
  const reportInvalid: FaultSink = (fault) => (fault.unanswerable ? undefined : report(fault));
  if (setting === SCHEDULE) conform(use, setting, report, "`h(t)`");
  else if (setting) checkOne(setting, { ...use, value: conform(use, setting, report) }, reportInvalid);
  // What is in use is checked in its place, which may allow more than the value does alone.
  else if (!mentioned.has(definition.name)) checkLoose(use, report);
}

/** Checks a model that no scenario uses, as far as it goes. */
export function checkAlone(model: Model, context: Context, log: FaultLog, warns: boolean): void {
  const occasion: Occasion = {
    model: model.name,
    via: nameOf(model),
    describe: ({ place }) => (contains(placeOf(model), place) ? "" : `In model ${model.name}`),
  };
  // An override of `lines` is not meant for a spare book, nor one of `claims` for a spare company.
  const foreign = context.namespace.linesOf(model).length > 0 ? SETTINGS_OF_A_LINE : [LINES];
  const overrides = context.overrides.filter(
    (each) => !foreign.includes(context.namespace.settingOf(each)?.name ?? ""),
  );
  const environment = new Environment({ ...context, model, overrides }, "alone", (fault) => {
    if (warns || fault.severity === "error") log.add(fault, occasion);
  });
  const readings = readSettings(environment);
  checkSlips(readings);
  const isPriced = lacksOf(readings, ["premium"]).length === 0;
  const hasClaims = isPriced || (readings.lines.length > 0 && lacksOf(readings, []).length === 0);
  if (!hasClaims || !areKnown(readings)) return checkEach(readings);
  // A company without premiums can still be asked about its total.
  const asked = isPriced ? [] : [{ node: model, value: specValue("mean_total", new Map(), model) }];
  const { model: risk, ...rest } = problemOf(readings);
  // No check of a model by itself depends on the capital, which is often left to a sweep.
  checkWhole({ model: { capital: 0, ...risk }, ...rest }, readings, asked, nameOf(model), environment.report);
}
