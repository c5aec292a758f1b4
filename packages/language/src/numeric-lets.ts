import type { Parameter, Range } from "@ruin/solver";
import { AstUtils, type AstNode } from "langium";
import { SOLVER_SETTINGS, withLines, type Readings } from "./checks/readings";
import type { Environment } from "./evaluation/environment";
import { numberOf, type Use, type Value } from "./evaluation/value";
import { isAssignment, isLet, isModel, isReference, isScenario } from "./generated/ast";
import type { NumericLet } from "./plan";
import { placeOf, textOf } from "./syntax/place";

/** The names that a point has needed and that hold a number of their own, not one worked out from others. */
export function numericLets(readings: Readings, quantities: readonly Use[]): NumericLet[] {
  const asked = quantities.flatMap(({ value }) => [...parametersFed(value)]);
  const parts = withLines(readings);
  const takers = [...parts.flatMap(takersIn), ...asked];
  return parts.flatMap(({ environment }) => letsIn(environment, takers));
}

function takersIn({ settings }: Readings): [AstNode, Parameter][] {
  const takers: [AstNode, Parameter][] = [];
  for (const setting of SOLVER_SETTINGS) {
    const use = settings.get(setting.key);
    if (use) takers.push(...parametersFed(use.value, setting));
  }
  return takers;
}

function letsIn(environment: Environment, takers: readonly [AstNode, Parameter][]): NumericLet[] {
  return environment.evaluated().flatMap((binding): NumericLet[] => {
    if (!(isLet(binding) || isAssignment(binding)) || environment.namespace.settingOf(binding)) return [];
    const value = numberOf(environment.valueOf(binding).value);
    const { source, start, end } = placeOf(binding.value);
    const isOverride = source.path === "";
    if (value === undefined || !Number.isFinite(value) || isOverride) return [];
    if (AstUtils.streamAst(binding.value).some(isReference)) return [];
    const { origin } = environment.valueOf(binding).value;
    const parameters = takers.filter(([node]) => node === origin).map(([, parameter]) => parameter);
    const block: AstNode | undefined = binding.$container;
    return [
      {
        name: binding.name,
        block: isModel(block) ? `model ${block.name}` : isScenario(block) ? "this scenario" : undefined,
        value,
        text: textOf(binding.value),
        file: source.path,
        start,
        end,
        isCount: parameters.some(({ type }) => type === "integer"),
        limits: parameters.flatMap(({ range }): Range[] => (range ? [range] : [])),
      },
    ];
  });
}

/** Each number in a value, by the expression that made it, with the parameter that takes it. */
function* parametersFed(value: Value, parameter?: Parameter, outer = ""): Generator<[AstNode, Parameter]> {
  if (value.type === "number" && parameter) yield [value.origin, parameter];
  if (value.type === "list" && !value.column) {
    for (const item of value.items) yield* parametersFed(item.value, parameter);
  }
  if (value.type !== "spec") return;
  for (const taker of value.entry?.parameters ?? []) {
    const argument = value.args.get(taker.name);
    const range = taker.rangeInside?.[outer] ?? taker.range;
    if (argument) yield* parametersFed(argument.value, { ...taker, range }, value.data.kind);
  }
}
