import {
  checkProblem,
  type Expression,
  type FindingCode,
  type MethodSpec,
  type Premium,
  type Problem,
  type Quantity,
} from "@ruin/solver";
import { AstUtils } from "langium";
import { areKnown, problemOf, readSettings } from "../../checks/readings";
import { askQuestions } from "../../evaluation/questions";
import { dataOf, type Use } from "../../evaluation/value";
import { isConditional, isModelName, isScenario } from "../../generated/ast";
import { blockOf } from "../../program/namespace";
import { contains, placeOf, sourceOf, textOf } from "../../syntax/place";
import { entriesOf, LINES, SETTINGS } from "../../vocabulary";
import { quote } from "../../wording";
import { ACCOUNT_SETTINGS, breakEvenRate } from "../accounts";
import { STARTING_VALUES } from "../snippets";
import { addTo, type Fix, type Trouble } from "./fix";

/** A problem that a fix would change. */
interface Case {
  readonly problem: Problem;
  readonly quantities: readonly Quantity[];
  readonly setting: Use;
  readonly breakEven?: number;
}

/** Each candidate is checked against at most this many cases, spread from the first to the last. */
const MOST_CASES = 12;
const PROFIT_SETTINGS = [...ACCOUNT_SETTINGS, "reinsurance", "horizon"];
const LOADINGS = [10, 20, 30, 50, 100, 200];

/** The problems in which a setting has its value from the place at fault, or from the model mentioned there. */
function casesOf({ node, place, uses }: Trouble, key: "premium" | "method" | "horizon"): Case[] {
  const { readings, isComplete } = uses.survey(
    uses.runsOf(node).filter(({ line }) => !line),
    key === "premium" ? PROFIT_SETTINGS : [...SETTINGS.keys()],
    ({ environment, scenario }): Case[] => {
      const read = readSettings(environment);
      // A company that leaves its premium to its lines has the warning on those.
      const setting = read.settings.get(key) ?? (key === "premium" ? read.settings.get(LINES) : undefined);
      if (!setting || !areKnown(read)) return [];
      const isHere = [setting.value.origin, setting.node].some((each) => contains(place, placeOf(each)));
      if (!isHere && !isModelName(node)) return [];
      const { model, ...rest } = problemOf(read);
      const asked = scenario ? askQuestions(scenario, environment).quantities : [];
      return [
        {
          problem: { ...rest, model: { ...model, capital: model.capital ?? 0 } },
          quantities: asked.map(({ value }) => dataOf(value) as Quantity),
          setting,
          breakEven: key === "premium" ? breakEvenRate(read) : undefined,
        },
      ];
    },
  );
  // The largest break-even rate may lie among the points that were not visited.
  return readings.map(({ result }) => (isComplete ? result : { ...result, breakEven: undefined }));
}

/** Whether the solver's own checks no longer find `code`, nor any error that they did not find before. */
function cures(cases: readonly Case[], code: FindingCode, change: (problem: Problem) => Problem): boolean {
  const stride = Math.ceil(cases.length / MOST_CASES);
  const sample = cases.filter((_, index) => index % stride === 0 || index === cases.length - 1);
  return (
    sample.length > 0 &&
    sample.every(({ problem, quantities }) => {
      const after = checkProblem(change(problem), quantities);
      if (after.some((finding) => finding.code === code)) return false;
      const errors = after.filter(({ severity }) => severity === "error");
      const before = errors.length > 0 ? checkProblem(problem, quantities) : [];
      return errors.every((error) => before.some((finding) => finding.code === error.code));
    })
  );
}

/** Replaces the value at fault. That of an imported model is set again in the scenario, if no other model shares it. */
function setTo({ node, place }: Trouble, name: string, text: string, title: string): Fix[] {
  if (!isModelName(node)) return [{ title, place, text }];
  const block = node.$container;
  return isScenario(block) && block.models.length === 1 ? [addTo(block, [`${name} = ${text}`], title)] : [];
}

function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((Math.ceil(value / unit - 1e-9) * unit).toPrecision(3));
}

export function fixNetProfit(trouble: Trouble): Fix[] {
  const cases = casesOf(trouble, "premium");
  if (cases.length === 0) return [];
  const restores = (premiumOf: (old?: Premium) => Premium | undefined): boolean =>
    cures(cases, "net-profit", (problem) => ({
      ...problem,
      model: { ...problem.model, premium: premiumOf(problem.model.premium) },
    }));
  const breakEven = Math.max(...cases.map((each) => each.breakEven ?? 0));
  const rates = (percentages: number[]): number[] =>
    breakEven > 0 ? percentages.map((percentage) => roundedUp((breakEven * percentage) / 100)) : [];
  const [{ problem, setting }] = cases;

  if (problem.model.premium?.kind === "schedule" && sourceOf(setting.node) === trouble.place.source) {
    const raised = (h: Expression, rate: number): Expression => ({
      op: "+",
      left: h,
      right: { op: "*", left: rate, right: { op: "t" } },
    });
    const extra = rates([10, 25, 50, 75, 110, 150, 200]).find((rate) =>
      restores((old) => (old?.kind === "schedule" ? { ...old, h: raised(old.h, rate) } : old)),
    );
    if (extra === undefined) return [];
    const old = AstUtils.streamAst(setting.node).some(isConditional)
      ? `(${textOf(setting.node)})`
      : textOf(setting.node);
    return [
      {
        title: `Add \`${extra} * t\` to \`h(t)\`, for a net profit`,
        place: placeOf(setting.node),
        text: `${old} + ${extra} * t`,
      },
    ];
  }

  const loading = LOADINGS.find((percentage) => restores(() => ({ kind: "loading", x: percentage / 100 })));
  const rate = rates(LOADINGS.map((percentage) => 100 + percentage)).find((c) =>
    restores(() => ({ kind: "rate", c })),
  );
  const texts = [loading && `loading(${loading}%)`, rate && `rate(${rate})`];
  if (problem.model.premium?.kind === "rate") texts.reverse();
  const isReplaced = problem.model.premium || isModelName(trouble.node);
  const company = blockOf(setting.node);
  return texts.flatMap((text) => {
    if (!text) return [];
    if (isReplaced) return setTo(trouble, "premium", text, `Use ${quote(text)}, for a net profit`);
    const title = `Use ${quote(text)} in place of the lines' premiums, for a net profit`;
    return company && sourceOf(company) === trouble.place.source
      ? addTo(company, [`premium = ${text}`], title)
      : [];
  });
}

export function fixMethod(trouble: Trouble): Fix[] {
  const code = "method-not-applicable";
  const cases = casesOf(trouble, "method");
  const methods = entriesOf("method")
    .map(({ name }) => name)
    .toSorted((a, b) => Number(b === "auto") - Number(a === "auto"))
    .filter((kind) => cures(cases, code, (problem) => ({ ...problem, method: { kind } as MethodSpec })));
  if (methods.length > 0)
    return methods.flatMap((name) => setTo(trouble, "method", name, `Use the method ${quote(name)}`));
  const horizon = Number(STARTING_VALUES.get("horizon"));
  const finiteWouldDo =
    !isModelName(trouble.node) &&
    cures(casesOf(trouble, "horizon"), code, (problem) => ({ ...problem, horizon }));
  return finiteWouldDo
    ? setTo(trouble, "horizon", String(horizon), `Use a finite horizon of ${horizon}`)
    : [];
}
