// The expected recoveries and reinstatements of a model's covers, year by year. They are computed from the law of the
// total that each looks at wherever a method has it, and simulated otherwise.
import { exactEstimate, noValue, type Answer } from "../../answers/answer";
import { linearSum } from "../../answers/linear";
import type { Steps } from "../../answers/steps";
import { simulatedRecoveries, type Recoveries } from "../../engines/paths/recoveries";
import { canCompute, LAST_RESORT, quickExcess } from "../../methods";
import { claimDriven } from "../../model/arrivals";
import { NO_PREMIUM } from "../../model/premium";
import { isUnlimited, type Treaty } from "../../model/reinsurance";
import { DEFAULT_SEED } from "../../model/scenario";
import { afterShare } from "../../numerics/deadline";
import type { NetProblem } from "../../problem";
import { linesOf } from "../../process/claim-stream";
import { inRealTime, toRuinProblem } from "../../process/compile";
import { paidBandOf, reinstatedBandsOf, withoutReinstatementPremiums } from "../../process/covers";
import type { NetModel, Process } from "../../process/process";
import type { Accounts, Placement } from "../../process/reinsurance/accounts";
import { retainedLine } from "../../process/reinsurance/per-claim";
import {
  fromYear,
  totalFacing,
  totalOfLines,
  weightsOf,
  type Spell,
} from "../../process/reinsurance/yearly-total";
import { sideBySide } from "../../process/rewrites/join-lines";
import { exposedLaws } from "../../process/tails";
import { BY_FORMULA, momentSteps } from "../line-moments";
import { stopLossOf } from "../stop-loss-premium";
import { hasInfiniteMean } from "../total-claims";

/** The tasks of the simulation go under this quantity's name. */
export const RECOVERIES_WORK = "mean_ceded";

export interface RecoveriesGoal {
  /** The relative error wanted where they are computed. */
  readonly share: number;
  /** The error allowed where they are simulated, from their mean and their standard deviation. */
  allowedIfSimulated(mean: number, deviation: number): number;
  readonly paths?: number;
  readonly seed?: number;
  readonly deadline: number;
}

/** For each of the covers' placements, by spell. */
export type Expectations = Map<Placement, Recoveries<Answer>[]>;

/** A stop-loss premium under this share of its retention needs no digits. */
const NEGLIGIBLE = 1e-6;
/** With a relative error under this, no other method is tried. */
const GOOD_ENOUGH = 1e-3;
/** With one over this, paths are likely to do better. */
const VAGUE = 1e-2;
/** A light tail leaves nothing this many times beyond the usual totals. */
const FAR = 30;
/** The share of the time that computing may take. The rest is kept for paths, which always give something. */
const COMPUTING_SHARE = 2 / 3;

const NONE: Answer = { ...exactEstimate(0), method: BY_FORMULA };
const INFINITE = "The ceded claims have no finite mean. Give the cover a finite `limit`.";

/** Those of the `wanted` covers. */
export function* expectRecoveries(
  accounts: Accounts,
  spells: readonly Spell[],
  goal: RecoveriesGoal,
  wanted: readonly Placement[],
): Steps<Expectations> {
  const { followed } = accounts;
  const needed = new Set(
    wanted.flatMap((cover) => (cover.treaty.kind === "quota_share" ? [...cover.after, cover] : cover)),
  );
  const computable = [...needed].filter((placement) =>
    spells.every((spell) => isComputable(placement, spell)),
  );
  // Paths take all the time that they are given, so they come last. They also stand in for what was not computed in time.
  const deadline = afterShare(COMPUTING_SHARE, goal.deadline);
  const computed: Expectations = new Map();
  for (const placement of computable) {
    const own: Recoveries<Answer>[] = [];
    const compute = placement.treaty.kind === "quota_share" ? ofShareAlone : ofLayer;
    for (const spell of spells) own.push(yield* compute(placement, spell, { ...goal, deadline }));
    computed.set(placement, own);
  }
  const needsPaths =
    computed.size < needed.size ||
    [...computed].some(([{ treaty }, bySpell]) => bySpell.some((own) => isVague(treaty, own)));
  const simulated = needsPaths ? yield* simulateAll(accounts, spells, goal) : [];

  const found: Expectations = new Map();
  for (const [place, placement] of followed.entries()) {
    if (!needed.has(placement)) continue;
    const bySpell = spells.map((_, spell) => {
      const own = computed.get(placement)?.[spell];
      const earlier = placement.after.flatMap((cover) => found.get(cover)?.[spell].recovered ?? []);
      return sharper(own && lessEarlier(placement.treaty, own, earlier), simulated[place]?.[spell]);
    });
    found.set(placement, bySpell);
  }
  return found;
}

function isVague(treaty: Treaty, { recovered, reinstated }: Recoveries<Answer>): boolean {
  const { value, error, notes } = recovered;
  if (value === null || error === null || reinstated.error === null) return !notes.includes(INFINITE);
  return error > VAGUE * value + NEGLIGIBLE * paidBandOf(treaty).from;
}

/** One of them is there. */
function sharper(...options: (Recoveries<Answer> | undefined)[]): Recoveries<Answer> {
  const errorOf = ({ recovered, reinstated }: Recoveries<Answer>): number =>
    reinstated.error === null ? Infinity : (recovered.error ?? Infinity);
  return options
    .flatMap((option) => option ?? [])
    .reduce((best, option) => (errorOf(option) < errorOf(best) ? option : best));
}

function isComputable(placement: Placement, { year, share }: Spell): boolean {
  const { treaty, incoming } = placement;
  if (treaty.kind === "quota_share") {
    const lines = fromYear(incoming, year);
    return !!lines && !hasInfiniteMean({ model: totalOfLines(lines), horizon: share });
  }
  const total = totalFacing(placement, year);
  if (!total) return false;
  const { from, width } = paidBandOf(treaty);
  const model = cutAt(total, from + width, share);
  if (hasInfiniteMean({ model, horizon: share })) return isUnlimited(treaty);
  return canCompute(toRuinProblem({ model: { ...model, capital: from }, horizon: share }));
}

function* simulateAll(
  { retained, covers }: Accounts,
  spells: readonly Spell[],
  { allowedIfSimulated, seed = DEFAULT_SEED, paths, deadline }: RecoveriesGoal,
): Steps<Recoveries<Answer>[][]> {
  const covered = [...new Set(covers.flatMap(({ lines }) => lines))].sort((a, b) => a - b);
  const process: Process = {
    ...sideBySide(covered.map((place) => retained[place])),
    premium: NO_PREMIUM,
    covers: withoutReinstatementPremiums(
      covers.map((cover) => ({ ...cover, lines: cover.lines.map((place) => covered.indexOf(place)) })),
    ),
  };
  const run = { method: RECOVERIES_WORK, paths, deadline };
  const found = yield* simulatedRecoveries({ process, spells, seed }, allowedIfSimulated, run);
  const method = LAST_RESORT.kind;
  return found.map((bySpell) =>
    bySpell.map(({ recovered, reinstated }) => ({
      recovered: { ...recovered, method },
      reinstated: { ...reinstated, method },
    })),
  );
}

function partTaken(treaty: Treaty): number {
  return treaty.kind === "quota_share" ? 1 - treaty.retained : 0;
}

/** What a quota share would take if no cover came before it. */
function* ofShareAlone(
  { treaty, incoming }: Placement,
  { year, share }: Spell,
  goal: RecoveriesGoal,
): Steps<Recoveries<Answer>> {
  const model = { ...sideBySide(fromYear(incoming, year) ?? []), premium: NO_PREMIUM, capital: 0 };
  const mean = yield* momentSteps(
    { model, horizon: share, seed: goal.seed },
    { kind: "mean_total" },
    goal.deadline,
  );
  return { recovered: linearSum([[partTaken(treaty), mean]], BY_FORMULA), reinstated: NONE };
}

/** A quota share takes its part of what the `earlier` covers leave. Any other cover has been computed net of them. */
function lessEarlier(
  treaty: Treaty,
  own: Recoveries<Answer>,
  earlier: readonly Answer[],
): Recoveries<Answer> {
  const lost = earlier.map((recovered) => [-partTaken(treaty), recovered] as const);
  return { ...own, recovered: linearSum([[1, own.recovered], ...lost], BY_FORMULA) };
}

function* ofLayer(
  placement: Placement,
  { year, share }: Spell,
  goal: RecoveriesGoal,
): Steps<Recoveries<Answer>> {
  const { treaty } = placement;
  const paid = paidBandOf(treaty);
  const model = cutAt(totalFacing(placement, year) as NetModel, paid.from + paid.width, share);
  const problem = { model, horizon: share, relativeAccuracy: goal.share, seed: goal.seed };
  if (hasInfiniteMean(problem)) return { recovered: { ...NONE, ...noValue(INFINITE) }, reinstated: NONE };

  const weights = [[paid], reinstatedBandsOf(treaty)].map(weightsOf);
  const premiums = new Map<number, Answer>();
  // The lowest is the largest, and sets the error that the others may have.
  for (const retention of new Set(weights.flatMap((own) => [...own.keys()]))) {
    const known = premiums.get(paid.from)?.value ?? 0;
    premiums.set(retention, yield* boundedExcessOf(problem, retention, paid.from + known, known, goal));
  }
  const [recovered, reinstated] = weights.map((own) =>
    linearSum(
      [...own].map(([retention, weight]) => [weight, premiums.get(retention) as Answer]),
      BY_FORMULA,
    ),
  );
  return { recovered, reinstated };
}

/** Cutting each claim at `top` leaves the total the same up to there, and spares a small difference of two heavy tails. */
function cutAt(model: NetModel, top: number, horizon: number): NetModel {
  const isHeavy = exposedLaws(model, horizon).some(
    ({ tail, mean }) => tail.kind === "power" || mean === Infinity,
  );
  if (top === Infinity || model.covers || !isHeavy) return model;
  // The waits of `after_claim` would need the gross claims, which few methods take.
  if (linesOf(model).some(({ arrivals }) => claimDriven(arrivals))) return model;
  const lines = linesOf(model).map((line) =>
    retainedLine(line, [{ kind: "excess_of_loss", retention: top }], line.arrivals),
  );
  return totalOfLines(lines);
}

/**
 * A grid that reaches a retention far beyond the `usual` totals has no digits left for them, as under a limit that is meant
 * never to bind. The premium there is at most that at any nearer retention.
 */
function* boundedExcessOf(
  problem: NetProblem,
  retention: number,
  usual: number,
  known: number,
  goal: RecoveriesGoal,
): Steps<Answer> {
  const errorOf = (answer?: Answer): number => answer?.error ?? Infinity;
  let bound: Answer | undefined;
  for (let nearer = FAR * usual; known > 0 && FAR * nearer < retention; nearer *= FAR) {
    const answer = yield* excessOf(problem, nearer, known, goal);
    const half = ((answer.value ?? 0) + errorOf(answer)) / 2;
    if (!(half < errorOf(bound))) break;
    bound = { ...answer, value: half, error: half };
    if (half <= goal.share * known) return bound;
  }
  const answer = yield* excessOf(problem, retention, known, goal);
  return bound && errorOf(bound) < errorOf(answer) ? bound : answer;
}

function* excessOf(
  problem: NetProblem,
  retention: number,
  known: number,
  goal: RecoveriesGoal,
): Steps<Answer> {
  const { model, horizon } = problem;
  if (retention === 0 && !model.covers)
    return yield* momentSteps(problem, { kind: "mean_total" }, goal.deadline);
  // Claims of a few sizes without a unit can take any time to refine, and other retentions and years are waiting.
  const deadline = afterShare(1 / 2, goal.deadline);
  const asked = inRealTime(problem, [{ capital: retention, horizon, event: "ruin" }], deadline);
  const least = Math.max(known, NEGLIGIBLE * retention);
  const quick = yield* quickExcess(asked, (excess) => goal.share * (least + excess));
  const isUsable = quick && (quick.error ?? Infinity) <= GOOD_ENOUGH * (least + (quick.value ?? 0));
  if (isUsable || (quick && Date.now() >= deadline)) return quick;
  const other = yield* stopLossOf(problem, retention, deadline, known);
  return quick && (quick.error ?? Infinity) < (other.error ?? Infinity) ? quick : other;
}
