// An exact reference for a first year with few claims of a few sizes: it takes every count of each size through the ledger.
import { lawOf } from "@ruin/solver";
import { NOISE } from "./fourier";
import { ledgerOf } from "./ledger";
import { leavesOf, remembers, sumOver, varies } from "./lines";
import { compound, isOnGrid, pooled } from "./year-grid";

const [MOST_SIZES, MOST_CLAIMS] = [3, 64];

/** Every way to share out `count` claims among the atoms, as a list of the `claims` and its `chance`. */
function* sharedOut(count, [{ value, mass }, ...others]) {
  const share = mass / (mass + sumOver(others, (atom) => atom.mass));
  let ways = 1;
  for (let own = count; own >= (others.length > 0 ? 0 : count); ways *= own-- / (count - own)) {
    const chance = ways * share ** own * (1 - share) ** (count - own);
    for (const rest of others.length > 0 ? sharedOut(count - own, others) : [{ claims: [], chance: 1 }])
      yield { claims: [...Array(own).fill(value), ...rest.claims], chance: chance * rest.chance };
  }
}

/** The mean of what `of` makes of the `total` that is kept and the premiums for `reinstating`, if it is at most `scale`. */
export function overFewClaims({ model, horizon }, initialPremium, of, scale) {
  const [line, ...others] = leavesOf(model);
  if (others.length > 0 || horizon > 1 || !isOnGrid(line) || varies([line.arrivals, line.claims]))
    return undefined;
  const law = lawOf(line.claims);
  const atoms = law.atomicMass === 1 && law.tail.kind === "bounded" ? law.atoms(law.tail.max) : [];
  // What a layer takes of claims that have been through yearly terms depends on their order.
  const isOrdered = line.stages.some(
    ([treaty], place) =>
      treaty.kind === "excess_of_loss" &&
      line.stages
        .slice(0, place)
        .flat()
        .some((before) => remembers(model, before)),
  );
  if (atoms.length === 0 || atoms.length > MOST_SIZES || isOrdered) return undefined;
  const { generating } = pooled(line, [0, horizon], 0);
  const counts = compound([{ generating, claim: new Float64Array(MOST_CLAIMS).fill(1, 1, 2) }], MOST_CLAIMS);
  const ledger = ledgerOf(model, initialPremium);
  let value = 0;
  counts.forEach((ofCount, count) => {
    for (const { claims, chance } of sharedOut(count, atoms)) {
      ledger.start();
      const total = sumOver(claims, (claim) => ledger.settle(0, claim, horizon));
      value += ofCount * chance * of({ total, reinstating: ledger.reinstating });
    }
  });
  const missing = Math.abs(1 - sumOver(counts, (chance) => chance));
  return missing < 1e-6 ? { value, error: (missing + NOISE) * scale } : undefined;
}
