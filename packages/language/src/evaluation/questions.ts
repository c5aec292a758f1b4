import type { Parameter } from "@ruin/solver";
import { errorAt } from "../fault";
import {
  isExpect,
  isReport,
  type Expect,
  type Expression,
  type Reference,
  type Scenario,
} from "../generated/ast";
import type { Condition, PlannedCheck } from "../plan";
import { ENTRIES } from "../vocabulary";
import { conform } from "./conform";
import type { Environment } from "./environment";
import { dataOf, isWhole, numberOf, showNumber, specValue, type Use, type Value } from "./value";

export const QUANTITY: Parameter = { name: "quantity", type: "quantity", doc: "What to compute." };

const DEFAULT_QUANTITY = "ruin";

/** The sides of an `expect`, with where they came from. */
export interface Comparison {
  readonly quantity: Value;
  readonly limit: Use;
  readonly tolerance?: Use;
}

/** What a scenario reports and expects at one point. */
export interface Questions {
  readonly quantities: readonly Use[];
  readonly checks: readonly PlannedCheck[];
  readonly comparisons: readonly Comparison[];
  readonly isWhole: boolean;
}

export function askQuestions(scenario: Scenario, environment: Environment): Questions {
  const quantities: Use[] = [];
  const keys: string[] = [];
  const checks: PlannedCheck[] = [];
  const comparisons: Comparison[] = [];

  const use = (node: Expression): Use => ({ node, value: environment.evaluator.evaluate(node) });
  const ask = (node: Reference): number => {
    const asked = { node, value: environment.evaluator.evaluate(node, QUANTITY.type) };
    const value = conform(asked, QUANTITY, environment.report, "What is reported or expected");
    const key = JSON.stringify(dataOf(value));
    if (!keys.includes(key)) {
      keys.push(key);
      quantities.push({ node, value });
    }
    return keys.indexOf(key);
  };

  let expectation = 0;
  for (const member of scenario.members) {
    if (isReport(member)) member.quantities.forEach(ask);
    if (isExpect(member)) {
      const quantity = ask(member.quantity);
      const comparison = {
        quantity: quantities[quantity].value,
        limit: use(member.limit),
        tolerance: member.tolerance && use(member.tolerance),
      };
      comparisons.push(comparison);
      checks.push({
        expectation: expectation++,
        quantity,
        condition: conditionOf(member, comparison, environment),
      });
    }
  }
  if (quantities.length === 0) {
    const entry = ENTRIES.get(DEFAULT_QUANTITY) ?? DEFAULT_QUANTITY;
    quantities.push({ node: scenario, value: specValue(entry, new Map(), scenario.models[0]) });
  }
  return { quantities, checks, comparisons, isWhole: quantities.every(({ value }) => isWhole(value)) };
}

/** Holds NaN only after an error, when no plan is made. */
function conditionOf({ relation }: Expect, comparison: Comparison, { report }: Environment): Condition {
  const number = (use: Use, subject: string, least: number): number => {
    const value = conform(use, { name: "expect", type: "number" }, report, subject);
    const result = numberOf(value) ?? NaN;
    if (result < least) {
      const message = `${subject} is ${showNumber(result)}, but it must be ${least} or more.`;
      report(errorAt(value.origin, "parameter-range", message));
    }
    return result;
  };
  const { tolerance } = comparison;
  const limit = number(comparison.limit, "The expected value", -Infinity);
  if (relation !== "=") return { relation, limit };
  return { relation, target: limit, tolerance: tolerance ? number(tolerance, "The tolerance", 0) : 0 };
}
