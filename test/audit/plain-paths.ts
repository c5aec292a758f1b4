// The audit's own simulation, written to be plainly right and not to be quick. With the solver it shares only the laws and
// copulas that it draws from, and in a single book with waits between its claims and no programme, the price of a `loading`.
import { netOf } from "@ruin/solver";
import { Random } from "../../packages/solver/src/numerics/random";
import { incomeOf } from "../../packages/solver/src/process/income";
import { ledgerOf } from "./ledger";
import { checkDatesOf, grossPremiumOf, isYearly, leavesOf, netPremiumOf, statedPremium } from "./lines";
import { nextOf, TIE, walkerOf } from "./plain-claims";
import { isProgramme, pricesOf } from "./prices";

export function premiumOf({ model, horizon, ruinCheck, seed }) {
  if (isProgramme(model)) {
    const [gross, { paidBy }] = [grossPremiumOf(model, horizon), pricesOf({ model, horizon, seed })];
    return (time) => gross(time) - paidBy(time);
  }
  if (model.lines || ruinCheck || isYearly(model.arrivals)) return netPremiumOf(model, horizon);
  if (!model.reinsurance && model.premium.kind !== "loading") return statedPremium(model.premium);
  const income = incomeOf(netOf(model), horizon);
  return (time) => income.at(time);
}

/**
 * Follows paths to a finite horizon, until they have had so many claims in all. Each gives the `total` retained and its
 * `parts` by line, what was `ceded`, the premiums paid for `reinstating`, the `worst` excess of the outgo over the premium, and if
 * it is ruined, the `time` and the `deficit` of that. Where the prices have an error, the paths have a `priceError`,
 * which is the most by which any surplus may be off.
 */
export function plainPaths(problem, { claims: budget, fewest, most }) {
  const { model, horizon, ruinWhen, seed } = problem;
  const { capital } = model;
  const random = new Random(seed, 77);
  const walkers = leavesOf(model).map((leaf) => walkerOf(leaf, horizon, random));
  const prices = isProgramme(model) ? pricesOf(problem) : undefined;
  const ledger = ledgerOf(model, prices?.initialPremium);
  const [received, dates] = [premiumOf(problem), checkDatesOf(problem)];
  const tie = ruinWhen === "nonpositive" ? 1 + TIE : 1 - TIE;
  const startsRuined =
    !dates && ruinWhen === "nonpositive" && capital === 0 && received(1e-9 * horizon) === 0;
  const nextClaim = () => walkers[nextOf(walkers)].time;
  let drawn = 0;

  /** Takes the claims up to a time, and then looks at the surplus. */
  function lookAt(time, path) {
    for (; nextClaim() <= time; drawn++) {
      const [line, when] = [nextOf(walkers), nextClaim()];
      const claim = walkers[line].take();
      const kept = ledger.settle(line, claim, when);
      path.total += kept;
      path.parts[line] += kept;
      path.ceded += claim - kept;
    }
    path.reinstating = ledger.reinstating;
    const [outgo, premium] = [path.total + path.reinstating, received(time)];
    path.worst = Math.max(path.worst, outgo - premium);
    const isAtZero = ruinWhen === "nonpositive" && outgo === capital + premium;
    if (path.time === undefined && (isAtZero || tie * outgo > capital + premium))
      Object.assign(path, { time, deficit: outgo - capital - premium });
  }

  const paths = [];
  while (paths.length < fewest || (drawn < budget && paths.length < most)) {
    const path = {
      total: 0,
      parts: walkers.map(() => 0),
      ceded: 0,
      reinstating: 0,
      worst: 0,
      time: startsRuined ? 0 : undefined,
      deficit: 0,
    };
    ledger.start();
    for (const walker of walkers) walker.start();
    if (dates) for (const date of dates) lookAt(date, path);
    else for (let time = nextClaim(); time <= horizon; time = nextClaim()) lookAt(time, path);
    paths.push(path);
  }
  return Object.assign(paths, prices?.bias > 0 && { priceError: prices.bias });
}
