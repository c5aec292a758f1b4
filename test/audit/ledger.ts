// Applies each treaty to each claim, in the written order, and keeps the year's account of each.
import { leavesOf, treatiesOf } from "./lines";

const within = (amount, from, width) => Math.min(Math.max(amount - from, 0), width);

/** What a treaty counts of a claim towards its year. */
function countedOf({ kind, retained, retention, limit = Infinity }, claim) {
  if (kind === "quota_share") return (1 - retained) * claim;
  return kind === "stop_loss" ? claim : within(claim, retention, limit);
}

/** The part of a year's counted claims that a treaty pays. */
export function bandOf(treaty) {
  const { kind, retention, limit = Infinity, aggregate_deductible = 0, reinstatements = Infinity } = treaty;
  if (kind === "stop_loss") return { from: retention, width: limit };
  return { from: aggregate_deductible, width: (reinstatements + 1) * limit };
}

/** What a year's recoveries have cost to reinstate, in initial premiums. */
export function reinstatedOf({ limit, reinstatements = Infinity, reinstatement_premium: rates }, recovered) {
  if (!rates) return 0;
  if (!Array.isArray(rates)) return rates * Math.min(recovered / limit, reinstatements);
  return rates.reduce((sum, rate, k) => sum + rate * within(recovered / limit, k, 1), 0);
}

/**
 * `settle` takes the claims in the order of time, and gives what is kept of each. The ledger has the premiums paid for
 * `reinstating` since the `start` of the path, and `accounts` of the present year in the order of `treatiesOf`.
 */
export function ledgerOf(model, initialPremium: (treaty, year) => number = () => 0) {
  const accounts = treatiesOf(model).map((treaty) => ({
    treaty,
    ...bandOf(treaty),
    counted: 0,
    recovered: 0,
  }));
  const stagesByLine = leavesOf(model).map(({ stages }) =>
    stages.map((stage) => accounts.filter(({ treaty }) => stage.includes(treaty))),
  );
  let year = 0;

  function open(next) {
    year = next;
    for (const account of accounts) account.counted = account.recovered = 0;
  }

  function recover(account, claim) {
    const { treaty, from, width, counted, recovered } = account;
    const own = countedOf(treaty, claim);
    const paid = within(own, Math.max(0, from - counted), width - recovered);
    account.counted += own;
    account.recovered += paid;
    if (paid > 0 && treaty.reinstatement_premium) {
      const reinstated = reinstatedOf(treaty, recovered + paid) - reinstatedOf(treaty, recovered);
      ledger.reinstating += initialPremium(treaty, year) * reinstated;
    }
    return paid;
  }

  const ledger = {
    accounts,
    reinstating: 0,
    open,
    start() {
      ledger.reinstating = 0;
      open(0);
    },
    settle(line, claim, time) {
      // A claim on the last day belongs to the year that ends.
      if (time > year + 1) open(Math.ceil(time) - 1);
      let left = claim;
      for (const stage of stagesByLine[line]) {
        const incoming = left;
        for (const account of stage) left -= recover(account, incoming);
      }
      return left;
    },
  };
  return ledger;
}
