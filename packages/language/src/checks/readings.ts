// The settings of a model at one point, and those of its lines, on their way to the solver.
import {
  MODEL_SETTINGS,
  MOST_LINES,
  PROBLEM_SETTINGS,
  type Parameter,
  type Problem,
  type Setting,
} from "@ruin/solver";
import type { AstNode } from "langium";
import { conform } from "../evaluation/conform";
import type { Environment } from "../evaluation/environment";
import { dataOf, isWhole, unknown, type Use } from "../evaluation/value";
import { errorAt } from "../fault";
import type { Model } from "../generated/ast";
import { LINES } from "../vocabulary";
import { quote } from "../wording";

export interface Readings {
  readonly environment: Environment;
  /** The settings that have a value, by their field in a model or a problem. */
  readonly settings: ReadonlyMap<string, Use>;
  /** One for each item of `lines`. Where one is at fault there are none, and that setting is unknown. */
  readonly lines: readonly LineReadings[];
}

export interface LineReadings extends Readings {
  readonly model: Model;
  /** Where the company names it. */
  readonly item: AstNode;
}

export const SOLVER_SETTINGS: readonly Setting[] = [...MODEL_SETTINGS, ...PROBLEM_SETTINGS];

/** A line's capital is set aside. */
const LINE_SETTINGS = MODEL_SETTINGS.filter(({ key }) => key !== "capital");

export function readSetting(environment: Environment, setting: Parameter): Use | undefined {
  const binding = environment.bindings.setting(setting.name);
  if (!binding) return undefined;
  const use = environment.valueOf(binding);
  return { node: use.node, value: conform(use, setting, environment.report) };
}

export function readSettings(environment: Environment): Readings {
  let count = 0;

  /** `holders` are the model and the companies around it, the outermost first. */
  function read(within: Environment, holders: readonly (Model | undefined)[]): Readings {
    const settings = new Map<string, Use>();
    for (const setting of within.isLine ? LINE_SETTINGS : SOLVER_SETTINGS) {
      const use = readSetting(within, setting);
      if (use) settings.set(setting.key, use);
    }
    const list = settings.get(LINES);
    if (list?.value.type !== "list") return { environment: within, settings, lines: [] };
    const lines = list.value.items.flatMap((item) => readLine(item, within, holders) ?? []);
    if (count > MOST_LINES && within === environment) {
      const message = `The company has more than ${MOST_LINES} lines, which is the limit. Join those that are alike into one.`;
      within.report(errorAt(list.value.origin, "limit", message));
    } else if (lines.length === list.value.items.length) return { environment: within, settings, lines };
    settings.set(LINES, { node: list.node, value: unknown(list.node) });
    return { environment: within, settings, lines: [] };
  }

  function readLine(
    { value }: Use,
    company: Environment,
    holders: readonly (Model | undefined)[],
  ): LineReadings | undefined {
    // Lines that hold others count too, which bounds the work however they nest.
    if (value.type !== "model" || ++count > MOST_LINES) return undefined;
    const { model, origin: item } = value;
    if (holders.includes(model)) {
      const circle = [...holders.slice(holders.indexOf(model)), model].map((each) => each?.name).join(" → ");
      const message = `${quote(model.name)} holds itself as a line: ${circle}.${inheritance(company)}`;
      environment.report(errorAt(item, "cycle", message));
      return undefined;
    }
    // A base that is unknown or circular has been reported, and all else might follow from it.
    if (company.namespace.lineage(model).at(-1)?.base) return undefined;
    return { ...read(company.line(model, item), [...holders, model]), model, item };
  }

  return read(environment, [environment.model]);
}

/** Says so where a model has its `lines` from a base, since that is easily missed. */
function inheritance({ model, bindings }: Environment): string {
  const binding = bindings.setting(LINES);
  const block = binding?.$type === "Assignment" ? binding.$container : undefined;
  const isInherited = model && block && block !== model && bindings.lineage.has(block);
  return isInherited
    ? ` ${quote(model.name)} has the \`lines\` of ${quote(block.name)}, which it extends.`
    : "";
}

/** A model's readings, and then those of its lines at all depths. */
export function withLines(readings: Readings): Readings[] {
  return [readings, ...readings.lines.flatMap(withLines)];
}

/** Whether all that is set has a value. */
export function areKnown(readings: Readings): boolean {
  return withLines(readings).every(({ settings }) =>
    [...settings.values()].every(({ value }) => isWhole(value)),
  );
}

/** The horizon is missing where the readings lack one. */
export function problemOf(readings: Readings): Problem {
  return { model: modelOf(readings), ...fieldsOf(readings, PROBLEM_SETTINGS) } as unknown as Problem;
}

function modelOf(readings: Readings): Record<string, unknown> {
  const fields = fieldsOf(readings, MODEL_SETTINGS);
  if (LINES in fields)
    fields[LINES] = readings.lines.map((line) => ({ name: line.model.name, ...modelOf(line) }));
  return fields;
}

function fieldsOf({ settings }: Readings, wanted: readonly Setting[]): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const { key } of wanted) {
    const use = settings.get(key);
    if (use) fields[key] = dataOf(use.value);
  }
  return fields;
}
