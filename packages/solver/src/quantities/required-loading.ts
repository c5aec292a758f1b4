import { noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import { lawOf } from "../laws/distributions";
import { LAST_RESORT, settledMethod, type MethodSpec } from "../methods";
import { checkStepOf } from "../model/ruin-check";
import { formatNumber } from "../numerics/format";
import type { Problem } from "../problem";
import { claimsAt, steadyClaims } from "../process/claim-stream";
import { netOf, retainedOf } from "../process/compile";
import { atAnyHorizon, PROGRAMME } from "../process/forms";
import { COVER_PRECISION, dearestCover, leastLoading, loaded, whyUnpriced } from "./least-loading";
import type { QuantityEntry } from "./quantity";
import { TARGET } from "./required-capital";
import { ruinAt } from "./search/capitals";
import { logit, type Probe } from "./search/crossing";
import { kinkOf } from "./search/kinks";
import { roughCount } from "./search/scale";
import { accuracyAround, Search, type Goal } from "./search/search";

export interface RequiredLoading {
  readonly kind: "required_loading";
  readonly target: number;
}

/** With the gross model, since each loading is ceded anew. */
type Question = Problem & { readonly quantity: RequiredLoading };

/** The first loading to try is above the break-even one by this over the root of the number of claims, or at most the second. */
const [FIRST_STEP, LARGEST_FIRST_STEP] = [2, 0.3];
/** Multiples of that step to try in turn, and after those, loadings above the break-even one. */
const [STEPS, FAR_LOADINGS] = [
  [1, 4, 16],
  [0.5, 8, 50, 1e3, 1e5, 1e7, 1e9],
];
/** Any loading serves to check the model with. */
const SOME_LOADING = 0.1;
/** With fewer solves than this, a search knows the loading no better than a simulation would. */
const FEWEST_SOLVES = 4;
/** What serves where the odds of ruin are within e to this power of the target's is taken to serve at the target. */
const TYPICAL = 2.5;
/** A loading nearer 0 than this is allowed the error of one of this size. */
const LEAST_SIZE = 1e-3;

const UNPAID =
  "No loading is enough: the reinsurance has to be paid for at a time when no claims are expected.";

/** The chance of ruin by a first claim that comes before any premium, which no loading lowers. */
function ruinAtOnce({ model, horizon, ruinCheck }: Problem): number {
  const net = retainedOf(model);
  if (checkStepOf({ ruinCheck }) !== undefined) return 0;
  if (net.arrivals.kind !== "renewal" || net.covers || horizon === 0 || !steadyClaims(net)) return 0;
  return lawOf(net.arrivals.wait).cdf(0) * lawOf(claimsAt(net, 0)).survival(net.capital);
}

function goalOf(question: Question, origin: number): Goal {
  const { model, quantity } = question;
  const priced = { ...question, model: netOf(loaded(model, origin + 1), question) };
  const step = Math.min(LARGEST_FIRST_STEP, FIRST_STEP / Math.sqrt(roughCount(priced)));
  const near = STEPS.map((steps) => steps * step);
  const ladder = [...near, ...FAR_LOADINGS.filter((x) => x > 2 * near[near.length - 1])];
  const price = 1 + (dearestCover(model) ?? 0);
  const breakEven = price > 0 ? Math.max(0, 1 - (1 + origin) / price) : 1;
  return {
    target: quantity.target,
    noun: "loading",
    origin,
    leastSize: LEAST_SIZE,
    budget: 1,
    isShared: false,
    kink: kinkOf(priced, quantity.target, false),
    ladder: (rung) => ladder.slice(rung, rung + 1).map((x) => breakEven + x),
    descent: [0, ...STEPS, Infinity].map((steps) => Math.max(0, breakEven - steps * step)),
  };
}

/** Runs the searches side by side. Each loading is a solve, which those that ask for the same one share. */
function* runSearches(
  searches: readonly { question: Question; search: Search }[],
  deadline: number,
): Steps<void> {
  const rarest = searches.reduce((least, { search }) => Math.min(least, search.goal.target), 1);
  let settled: MethodSpec | undefined;
  let isFirst = true;
  for (;;) {
    const asking = searches
      .map((one) => ({ ...one, probes: one.search.probes(), readings: [] as Probe[] }))
      .filter(({ probes }) => probes.length > 0);
    if (asking.length === 0) return;
    const byLoading = new Map<number, { asker: (typeof asking)[number]; x: number }[]>();
    for (const asker of asking) {
      for (const x of asker.probes) {
        const loading = asker.search.goal.origin + x;
        byLoading.set(loading, [...(byLoading.get(loading) ?? []), { asker, x }]);
      }
    }
    for (const [loading, group] of [...byLoading].sort(([a], [b]) => a - b)) {
      const { question } = group[0].asker;
      const cells = group.map(
        ({
          asker: {
            question: { model, horizon },
          },
        }) => ({ capital: model.capital ?? 0, horizon, event: "ruin" as const }),
      );
      const accuracy = accuracyAround(group.map(({ asker }) => asker.search.mark));
      const answers = yield* ruinAt(
        {
          ...question,
          method: settled ?? question.method,
          model: netOf(loaded(question.model, loading), question),
        },
        cells,
        accuracy,
        deadline,
        isFirst ? FEWEST_SOLVES : 1,
      );
      isFirst = false;
      // Each further loading would spend as long on finding out that the methods before this one do not serve.
      const method = settledMethod(question.method, answers, rarest);
      const isTypical = answers.every(({ value }) => Math.abs(logit(value ?? 0) - logit(rarest)) < TYPICAL);
      if (method === LAST_RESORT) settled = method;
      else if (method?.isAutomatic && isTypical) settled ??= { kind: "auto", startsAt: method.kind };
      group.forEach(({ asker, x }, index) => asker.readings.push({ x, answer: answers[index] }));
    }
    for (const { search, readings } of asking) search.take(readings);
  }
}

function loadingFrom(search: Search): Answer {
  const answer = search.answer();
  if (search.bracket.high > 0) return answer;
  if (search.goal.origin === -1)
    return {
      ...answer,
      notes: ["Any loading is enough: the target is met without premium.", ...answer.notes],
    };
  const note = "Any loading that pays for the reinsurance is enough, and this is the least that does.";
  const error = answer.error === null ? null : answer.error + COVER_PRECISION;
  return {
    ...answer,
    error,
    errorKind: answer.errorKind === "exact" ? "bound" : answer.errorKind,
    notes: [note, ...answer.notes],
  };
}

function refusal(question: Question): string | undefined {
  const unpriced = whyUnpriced(question);
  if (unpriced) return `There is no loading. ${unpriced}`;
  const atOnce = ruinAtOnce(question);
  return atOnce > question.quantity.target
    ? `No loading is enough: a claim at time 0, before any premium, brings ruin with probability ${formatNumber(atOnce, 3)}.`
    : undefined;
}

export const requiredLoading: QuantityEntry<RequiredLoading> = {
  name: "required_loading",
  category: "quantity",
  doc:
    "The least `x` for which the premium `loading(x)` keeps the probability of ruin up to the horizon at most `target`. " +
    "It is a loading on the gross claims, and may be negative. The model's capital stays, and its premium plays no part.",
  example: "required_loading(target: 1%)",
  parameters: [TARGET],
  label: "Required loading",
  range: [-1, Infinity],
  dependsOnHorizon: true,
  better: "lower",
  takes: [atAnyHorizon(PROGRAMME)],
  recast(problem) {
    const model = loaded(problem.model, SOME_LOADING);
    return whyUnpriced({ ...problem, model }) ? problem : { ...problem, model };
  },
  cells: ({ model, horizon }) => [{ capital: model.capital, horizon, event: "ruin" }],
  *steps(asked, deadline) {
    const questions = asked.map(({ gross, model, ...rest }) => ({
      ...rest,
      model: { ...gross, capital: model.capital },
    }));
    const refusals = questions.map(refusal);
    const horizons = [
      ...new Set(questions.filter((_, index) => !refusals[index]).map(({ horizon }) => horizon)),
    ];
    const [{ model }] = questions;
    const tasks = horizons.map((horizon) => ({ method: "required_loading", input: { model, horizon } }));
    const origins =
      tasks.length > 0 && dearestCover(model) !== undefined ? ((yield { tasks }) as readonly number[]) : [];
    const originOf = ({ horizon }: Question): number => origins[horizons.indexOf(horizon)] ?? -1;
    const reasons = refusals.map(
      (reason, index) => reason ?? (originOf(questions[index]) < Infinity ? undefined : UNPAID),
    );
    const searches = questions
      .filter((_, index) => !reasons[index])
      .map((question) => ({
        question,
        search: new Search(goalOf(question, originOf(question)), question, deadline),
      }));
    yield* runSearches(searches, deadline);
    let next = 0;
    return reasons.map((reason) =>
      reason
        ? { ...noValue(reason), method: questions[0].method?.kind ?? "auto" }
        : loadingFrom(searches[next++].search),
    );
  },
  work: (problem) => leastLoading(problem as Problem),
};
