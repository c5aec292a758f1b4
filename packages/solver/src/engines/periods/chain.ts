// Cells that can share one backward pass: those whose periods are the last ones of the longest among them.
import { asWholeNumber, wholeSpans } from "../../numerics/common-unit";
import type { RuinWhen } from "../../model/scenario";
import type { Cell } from "../../process/ruin-problem";
import type { Period } from "./schedule";

export interface Target {
  readonly cell: Cell;
  readonly periods: readonly Period[];
  /** The capital and the premium at its first check. */
  readonly funds: number;
}

export interface Chain {
  readonly periods: readonly Period[];
  readonly targets: readonly Target[];
}

/** The place in a chain of a target's first period. */
export function entryOf(chain: Chain, { periods }: Target): number {
  return chain.periods.length - periods.length;
}

/** The first income is in the funds, so it may differ. */
function endsWith(longer: readonly Period[], shorter: readonly Period[]): boolean {
  const skipped = longer.length - shorter.length;
  return (
    longer === shorter ||
    shorter.every(
      ({ key, income }, i) =>
        key === longer[skipped + i].key && (i === 0 || income === longer[skipped + i].income),
    )
  );
}

export function chainsOf(targets: readonly Target[]): Chain[] {
  const chains: { periods: readonly Period[]; targets: Target[] }[] = [];
  for (const target of targets.toSorted((a, b) => b.periods.length - a.periods.length)) {
    const chain = chains.find(({ periods }) => endsWith(periods, target.periods));
    if (chain) chain.targets.push(target);
    else chains.push({ periods: target.periods, targets: [target] });
  }
  return chains;
}

/**
 * Where all claims are multiples of a unit, only the whole units in the funds count. The funds of the result lie in the
 * middle of a cell, which is the one under 0 if a tie is ruin and there are none.
 */
export function onLattice({ cell, periods, funds }: Target, unit: number, ruinWhen: RuinWhen): Target {
  const unitsIn = (amount: number): number =>
    wholeSpans(amount, unit) -
    (ruinWhen === "nonpositive" && asWholeNumber(amount / unit) !== undefined ? 1 : 0);
  // The sum of many incomes is rounded far more than their product.
  let [base, repeats, units] = [funds, 0, unitsIn(funds)];
  const first = units;
  const rounded = periods.map((period, i): Period => {
    if (i > 1 && period.income !== periods[i - 1].income)
      [base, repeats] = [base + repeats * periods[i - 1].income, 0];
    const [amount, before] = [base + (i > 0 ? ++repeats : 0) * period.income, units];
    units = unitsIn(amount);
    return { ...period, income: (units - before) * unit, offset: amount / unit - units };
  });
  return { cell, periods: rounded, funds: (first + 0.5) * unit };
}
