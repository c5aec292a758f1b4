// What a programme is expected to cost and to recover up to the horizon, and what it leaves: undiscounted, and as if ruin
// stopped nothing.
import { exactEstimate, noValue, type Answer } from "../../answers/answer";
import { linearSum } from "../../answers/linear";
import type { Steps } from "../../answers/steps";
import { LAW_ERROR } from "../../engines/moments/sizes";
import type { Recoveries } from "../../engines/paths/recoveries";
import { FaultError, orFault } from "../../laws/time/fault";
import type { LineClaims } from "../../model/claims";
import { NO_PREMIUM } from "../../model/premium";
import type { RiskModel } from "../../model/risk-model";
import { wholeSpans } from "../../numerics/common-unit";
import { afterShare } from "../../numerics/deadline";
import type { NetProblem } from "../../problem";
import { whyNoShares } from "../../process/gap-shares";
import type { Price } from "../../process/process";
import {
  accountsOf,
  initialPremiumsOf,
  isUnpriced,
  type Accounts,
  type Placement,
} from "../../process/reinsurance/accounts";
import { totalOf } from "../../process/reinsurance/net-income";
import { steadyTotal } from "../../process/reinsurance/premium";
import { hasAlikeYears, type Spell } from "../../process/reinsurance/yearly-total";
import { sideBySide } from "../../process/rewrites/join-lines";
import { BY_FORMULA, momentSteps } from "../line-moments";
import { allowedShare } from "../search/aim";
import { stopLossOf } from "../stop-loss-premium";
import { hasInfiniteMean, lineByLine } from "../total-claims";
import { initialPremium } from "./prices";
import { expectRecoveries, type Expectations } from "./recoveries";

type Term = readonly [weight: number, answer: Answer];

/** The share of the accuracy that each term may take, as a profit is a small difference of them. */
const TERM_SHARE = { computed: 0.02, simulated: 0.5 };
/** A sum that is nearer to 0 than this share of its largest term is allowed the error of one of that size. */
export const LEAST_SIZE = 0.05;
/** The relative error of a premium that is integrated over time. */
const OVER_TIME = 1e-10;

/** Years of one law. The horizon may cut the last one short, and it is priced as a `whole` all the same. */
interface Years {
  readonly count: number;
  readonly share: number;
  /** Places among the spells. */
  readonly passed: number;
  readonly whole: number;
}

function yearsUpTo(horizon: number, areAlike: boolean): { spells: Spell[]; years: Years[] } {
  const full = wholeSpans(horizon, 1);
  const share = Math.max(0, horizon - full);
  const distinct = areAlike ? 1 : full + Math.ceil(share);
  const spells = Array.from({ length: distinct }, (_, year) => ({ year, share: 1 }));
  const years = spells
    .slice(0, full)
    .map(({ year }) => ({ count: areAlike ? full : 1, share: 1, passed: year, whole: year }));
  if (share === 0) return { spells, years };
  const last = { count: 1, share, passed: distinct, whole: distinct - 1 };
  return { spells: [...spells, { year: distinct - 1, share }], years: [...years, last] };
}

/** A model's accounts up to a finite horizon. Each amount is a list of terms, for `linearSum`. */
export class Expected {
  private readonly accounts: Accounts;
  private readonly spells: readonly Spell[];
  private readonly years: readonly Years[];

  constructor(
    private readonly problem: NetProblem,
    private readonly gross: RiskModel,
    private readonly deadline: number,
  ) {
    this.accounts = accountsOf(gross);
    ({ spells: this.spells, years: this.years } = yearsUpTo(problem.horizon, hasAlikeYears(this.accounts)));
  }

  *cost(): Steps<Term[]> {
    const unpriced = this.accounts.followed.filter(isUnpriced);
    const found = yield* this.recoveries(unpriced);
    const ofCovers = unpriced.flatMap((cover) =>
      this.years.map((years): Term => [years.count * years.share, premiumIn(cover, found, years)]),
    );
    return [[1, this.sumOf(this.accounts.paid)], ...ofCovers];
  }

  *ceded(): Steps<Term[]> {
    const { placements, followed } = this.accounts;
    const lines = placements.flatMap(({ role, ceded }) => (role === "perClaim" ? ceded : []));
    const mean = yield* this.meanOf(lines, "The ceded claims have no finite mean.");
    return [[1, mean], ...this.recovered(yield* this.recoveries(followed), 1)];
  }

  *retained(): Steps<Term[]> {
    const incoming = yield* this.incoming();
    if (incoming.isNet) return [[1, incoming.mean]];
    return [[1, incoming.mean], ...this.recovered(yield* this.recoveries(this.accounts.followed), -1)];
  }

  *profit(): Steps<Term[]> {
    const { received, paid, followed } = this.accounts;
    const { mean, isNet } = yield* this.incoming();
    const found = yield* this.recoveries(
      followed,
      (LEAST_SIZE * (mean.value ?? 0)) / Math.max(1, this.problem.horizon),
    );
    const gains = followed.flatMap((cover) =>
      this.years.flatMap((years): Term[] => {
        const { recovered, reinstated } = figuresOf(found, cover, years.passed);
        const back: Term = [isNet ? 0 : years.count, recovered];
        // By the definition of the price. The errors of its parts would add up, where in truth they cancel.
        if (isUnpriced(cover) && years.share === 1)
          return [[back[0] - years.count * (1 + (cover.treaty.loading as number)), recovered]];
        const premium = premiumIn(cover, found, years);
        const initial = isUnpriced(cover) ? years.share : 0;
        const reinstating = (reinstated.value ?? 0) + (reinstated.error ?? 0);
        return [
          back,
          [-years.count * initial, premium],
          [-years.count * (premium.value ?? 0), reinstated],
          // What the error of the premium does to the term before.
          [reinstating, { ...premium, value: 0 }],
        ];
      }),
    );
    return [[1, this.sumOf(received)], [-1, this.sumOf(paid)], [-1, mean], ...gains];
  }

  private recovered(found: Expectations, sign: number): Term[] {
    return [...found.values()].flatMap((bySpell) =>
      this.years.map(({ count, passed }): Term => [sign * count, bySpell[passed].recovered]),
    );
  }

  /** The mean of the claims that come to the covers. Where they have none, it is that of what the covers leave. */
  private *incoming(): Steps<{ mean: Answer; isNet: boolean }> {
    const net = lineByLine(this.problem, this.gross);
    const isTamed =
      hasInfiniteMean({ ...net, model: { ...net.model, covers: undefined } }) && !hasInfiniteMean(net);
    const mean = isTamed
      ? yield* stopLossOf({ ...net, method: undefined }, 0, this.endOfMean())
      : yield* this.meanOf(this.accounts.retained, "The retained claims have no finite mean.");
    return { mean, isNet: isTamed };
  }

  private *meanOf(lines: readonly LineClaims[], ifInfinite: string): Steps<Answer> {
    const problem = { ...this.problem, model: { ...sideBySide(lines), premium: NO_PREMIUM, capital: 0 } };
    if (hasInfiniteMean(problem)) return { ...noValue(ifInfinite), method: BY_FORMULA };
    return yield* momentSteps(problem, { kind: "mean_total" }, this.endOfMean());
  }

  /** A mean that is simulated would take all the time that there is, and the recoveries come after it. */
  private endOfMean(): number {
    return this.accounts.followed.length > 0 ? afterShare(1 / 2, this.deadline) : this.deadline;
  }

  /** A simulated recovery may have the error of one of the size `least`. */
  private *recoveries(covers: readonly Placement[], least = 0): Steps<Expectations> {
    const { problem, deadline } = this;
    if (covers.length === 0 || this.years.length === 0) return new Map(covers.map((cover) => [cover, []]));
    const aim = { relativeAccuracy: problem.relativeAccuracy };
    const share = TERM_SHARE.simulated * allowedShare(aim, "confidence");
    const goal = {
      share: TERM_SHARE.computed * allowedShare(aim, "estimate"),
      allowedIfSimulated: (mean: number): number => share * Math.max(mean, least),
      paths: problem.method && "paths" in problem.method ? problem.method.paths : undefined,
      seed: problem.seed,
      deadline,
    };
    return yield* expectRecoveries(this.accounts, this.spells, goal, covers);
  }

  private sumOf(prices: readonly Price[]): Answer {
    const { horizon } = this.problem;
    const loaded = prices.filter(({ premium }) => premium.kind === "loading");
    const unshared = loaded.map(whyNoShares).find(Boolean);
    const rate = unshared ? undefined : steadyTotal(prices);
    const value =
      rate !== undefined ? rate * horizon : unshared || orFault(() => totalOf(prices, horizon).at(horizon));
    if (typeof value === "number" && Number.isFinite(value)) {
      const share = rate === undefined ? OVER_TIME : loaded.length > 0 ? LAW_ERROR.mean : 0;
      const errorKind = share > 0 ? "estimate" : "exact";
      return { ...exactEstimate(value, share * value), errorKind, method: BY_FORMULA };
    }
    const reason = unshared
      ? `the gap rule has no long-run shares: ${unshared}`
      : `the claims that it is on have no finite mean${value instanceof FaultError ? " at some time" : ""}`;
    return { ...noValue(`A \`loading\` gives no premium here, because ${reason}.`), method: BY_FORMULA };
  }
}

function figuresOf(found: Expectations, cover: Placement, spell: number): Recoveries<Answer> {
  return found.get(cover)?.[spell] as Recoveries<Answer>;
}

function premiumIn(cover: Placement, found: Expectations, { whole }: Years): Answer {
  const byYear = initialPremiumsOf(cover.treaty);
  const quoted = byYear?.[Math.min(whole, byYear.length - 1)];
  return quoted === undefined
    ? initialPremium(cover.treaty.loading as number, figuresOf(found, cover, whole))
    : { ...exactEstimate(quoted), method: BY_FORMULA };
}

export function* meanRetained(problem: NetProblem, gross: RiskModel, deadline: number): Steps<Answer> {
  return linearSum(yield* new Expected(problem, gross, deadline).retained(), BY_FORMULA);
}
