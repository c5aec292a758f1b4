import type { Finding, Parameter, Path } from "../catalog/entry";
import { argumentError, limitError, typeError, under } from "../catalog/findings";
import { code } from "../catalog/wording";
import { capitalIsFromSchedule, SCHEDULE_PATH } from "../checks/premium-decreasing";
import { MAX_DEPTH, MAX_NODES, shapeFault } from "../laws/time/shape";
import { MOST_LINES, type GrossModel } from "../model/risk-model";
import { MODEL_SETTINGS, PROBLEM_SETTINGS, type Setting } from "../model/settings";
import { memoPerObject } from "../numerics/memo";
import { needFunds } from "../quantities";
import { inLine, placeOfLine, TOP, type LinePlace } from "./lines";
import { checkValue } from "./values";

type Fields = Readonly<Record<string, unknown>>;

const QUANTITY: Parameter = { name: "quantity", type: "quantity", doc: "What to compute." };

/** Whether data from a caller is a problem at all: every setting there, of its type and in its range. */
export function checkSettings(problem: unknown, quantities: unknown): Finding[] {
  if (!isRecord(problem)) return [typeError([], "A problem must be an object with a model and a horizon.")];
  const needsFunds = !Array.isArray(quantities) || needFunds(quantities);
  const findings = checkModel(problem.model, needsFunds);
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

/** The settings that a company leaves to its lines. */
export const SETTINGS_OF_A_LINE: readonly string[] = ["arrivals", "claims", "dependence"];

function checkModel(model: unknown, needsFunds: boolean): Finding[] {
  if (!isRecord(model)) {
    return [typeError(["model"], "The model must be an object with capital, premium, arrivals and claims.")];
  }
  const findings: Finding[] = [];
  let count = 0;
  const visit = (part: Fields, place: LinePlace, holders: readonly Fields[], needsPremium: boolean): void => {
    const own = checkOwnSettings(part, place === TOP, { capital: needsFunds, premium: needsPremium });
    findings.push(...own.map((finding) => inLine(place, finding)));
    if (!Array.isArray(part.lines) || own.some(({ path }) => path[1] === "lines")) return;
    for (const [index, line] of (part.lines as Fields[]).entries()) {
      const inner = placeOfLine(place, index, line.name as string);
      if (line === part || holders.includes(line))
        findings.push(argumentError(inner.path, `The line ${code(line.name as string)} holds itself.`));
      // Lines that hold others count too, which also bounds the depth.
      else if (++count <= MOST_LINES) visit(line, inner, [...holders, part], needsPremium && !part.premium);
    }
  };
  visit(model, TOP, [], needsFunds);
  const tooMany = `The company has more than ${MOST_LINES} lines, which is the limit. Join those that are alike into one.`;
  return count > MOST_LINES ? [limitError(["model", "lines"], tooMany)] : findings;
}

/** The paths start at `["model"]`, also for a line. */
function checkOwnSettings(
  model: Fields,
  isTop: boolean,
  needs: Record<"capital" | "premium", boolean>,
): Finding[] {
  const schedule = isRecord(model.premium) && model.premium.kind === "schedule" ? model.premium : undefined;
  const findings = schedule ? checkSchedule(schedule.h) : [];
  const capitalIsChecked =
    !isTop || (schedule && findings.length === 0 && capitalIsFromSchedule(model as unknown as GrossModel));
  const isCompany = model.lines !== undefined;
  for (const setting of MODEL_SETTINGS) {
    const { key } = setting;
    if ((key === "premium" && schedule) || (key === "capital" && capitalIsChecked)) continue;
    if (isCompany && SETTINGS_OF_A_LINE.includes(key)) {
      const message = `A model with \`lines\` has no ${code(key)} of its own. Put it into one of the lines.`;
      if (model[key] !== undefined) findings.push(argumentError(["model", key], message));
      continue;
    }
    const isSpared =
      (key === "capital" && !needs.capital) || (key === "premium" && (isCompany || !needs.premium));
    if (key === "lines") findings.push(...under(["model", key], checkValue(setting, model.lines)));
    else if (model[key] !== undefined || !isSpared) findings.push(...checkSetting(setting, model, ["model"]));
  }
  // A misspelt `dependence` would otherwise mean independent claims.
  for (const key of Object.keys(model)) {
    if (
      model[key] === undefined ||
      (key === "name" && !isTop) ||
      MODEL_SETTINGS.some((setting) => setting.key === key)
    )
      continue;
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
