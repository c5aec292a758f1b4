import type { Finding, Parameter, Path } from "../catalog/entry";
import { argumentError, limitError, typeError, under } from "../catalog/findings";
import { capitalIsFromSchedule, SCHEDULE_PATH } from "../checks/premium-decreasing";
import { MAX_DEPTH, MAX_NODES, shapeFault } from "../laws/time/shape";
import type { RiskModel } from "../model/risk-model";
import { MODEL_SETTINGS, PROBLEM_SETTINGS, type Setting } from "../model/settings";
import { memoPerObject } from "../numerics/memo";
import { checkValue } from "./values";

type Fields = Readonly<Record<string, unknown>>;

const QUANTITY: Parameter = { name: "quantity", type: "quantity", doc: "What to compute." };

/** Whether data from a caller is a problem at all: every setting there, of its type and in its range. */
export function checkSettings(problem: unknown, quantities: unknown): Finding[] {
  if (!isRecord(problem)) return [typeError([], "A problem must be an object with a model and a horizon.")];
  const findings = checkModel(problem.model);
  for (const setting of PROBLEM_SETTINGS) {
    if (problem[setting.key] !== undefined) findings.push(...checkSetting(setting, problem, []));
  }
  if (!Array.isArray(quantities))
    return [...findings, typeError(["quantities"], "The quantities must be a list.")];
  for (const [index, quantity] of quantities.entries()) {
    findings.push(...under(["quantities", index], checkRemembering(QUANTITY, quantity)));
  }
  return findings;
}

function checkModel(model: unknown): Finding[] {
  if (!isRecord(model)) {
    return [typeError(["model"], "The model must be an object with capital, premium, arrivals and claims.")];
  }
  const schedule = isRecord(model.premium) && model.premium.kind === "schedule" ? model.premium : undefined;
  const findings = schedule ? checkSchedule(schedule.h) : [];
  const capitalIsChecked =
    schedule && findings.length === 0 && capitalIsFromSchedule(model as unknown as RiskModel);
  for (const setting of MODEL_SETTINGS) {
    if ((setting.key === "premium" && schedule) || (setting.key === "capital" && capitalIsChecked)) continue;
    findings.push(...checkSetting(setting, model, ["model"]));
  }
  // A misspelt `dependence` would otherwise mean independent claims.
  for (const key of Object.keys(model)) {
    if (model[key] === undefined || MODEL_SETTINGS.some((setting) => setting.key === key)) continue;
    const known = MODEL_SETTINGS.map((setting) => setting.key).join(", ");
    findings.push(argumentError(["model", key], `A model has no setting named ${key}. It has ${known}.`));
  }
  return findings;
}

function checkSetting(setting: Setting, owner: Fields, path: Path): Finding[] {
  const value = owner[setting.key];
  if (value !== undefined) return under([...path, setting.key], checkRemembering(setting, value));
  return setting.optional ? [] : [argumentError(path, `The setting ${setting.name} is missing.`)];
}

/** Most settings are the same from one sweep point to the next. Only valid ones are safe to copy. */
const checkRemembering = memoPerObject(checkValue, { keep: (findings) => findings.length === 0 });

function checkSchedule(h: unknown): Finding[] {
  const fault = shapeFault(h);
  if (!fault) return [];
  if (fault.kind === "malformed") {
    const part = ["h", ...fault.path].join(".");
    const message = `${part} must be a number, or an operator with its operands such as { op: "t" }.`;
    return [typeError(SCHEDULE_PATH, message)];
  }
  const message =
    `h(t) is too large: written out in full, it may have ${MAX_NODES.toLocaleString("en")} terms, ` +
    `nested ${MAX_DEPTH} deep.`;
  return [limitError(SCHEDULE_PATH, message)];
}

function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
