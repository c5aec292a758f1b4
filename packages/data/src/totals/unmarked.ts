// Totals that nothing but their arithmetic gives away. One claim may well equal the sum of a few neighbours,
// so only a chain counts: group, sum, group, sum, from one end of the column.
import { BEYOND_CHANCE, Group, type Arithmetic, type Match } from "./arithmetic";
import { MARK, type Marks } from "./marks";

/** Among fewer values, one may well be the sum of the others by chance. */
const FEWEST_BEYOND_CHANCE = 10;
/** Two payments and their sum are too common to be told from a total, or to warn of. */
const FEWEST_TO_SUSPECT = 3;

interface Chain {
  readonly matches: readonly Match[];
  /** Whether it reaches the other end. */
  readonly isComplete: boolean;
}

export interface Verdict {
  readonly totals: readonly number[];
  /** Whether they are a chain of several that takes in every row, which no other reading can outweigh. */
  readonly isConclusive: boolean;
  /** Rows that add up like totals, but may do so by chance. */
  readonly doubtful: readonly number[];
}

export function unmarkedTotals(rows: readonly number[], arithmetic: Arithmetic, marks: Marks): Verdict {
  const largest = rows.reduce((most, position) => Math.max(most, Math.abs(arithmetic.values[position])), 0);
  const chains = [rows, rows.toReversed()].flatMap((order) =>
    // A grand total may stand at the end from which the chain starts.
    [0, 1].flatMap((start) => [2, 1].map((fewest) => chainFrom(order, start, fewest, largest, arithmetic))),
  );
  const sumsIn = ({ matches }: Chain): Match[] => matches.filter(({ group }) => group.size > 1);
  const positions = (chain?: Chain): number[] => chain?.matches.map(({ position }) => position) ?? [];

  const isCertain = (chain: Chain): boolean => {
    const sums = sumsIn(chain);
    const odds = arithmetic.oddsAgainst(sums);
    if (!chain.isComplete) return sums.length >= FEWEST_TO_SUSPECT && odds >= BEYOND_CHANCE ** 2;
    if (sums.length !== 1) return odds >= BEYOND_CHANCE;
    const [{ position, group }] = sums;
    const [isLong, isUnlikely] = [group.size >= FEWEST_BEYOND_CHANCE, odds >= BEYOND_CHANCE];
    // The other rows of a complete chain are pairs: a group of one claim, and its total.
    if (marks.has(position, MARK.identified)) return isLong && isUnlikely;
    return isUnlikely
      ? group.size >= FEWEST_TO_SUSPECT
      : isLong && group.size === rows.length - 1 && position === rows.at(-1);
  };
  const isSuspect = (chain: Chain): boolean => {
    const sums = sumsIn(chain);
    const summed = sums.reduce((count, { group }) => count + group.size, 0);
    if (summed < FEWEST_TO_SUSPECT) return false;
    return (chain.isComplete && summed >= rows.length / 2) || arithmetic.oddsAgainst(sums) >= BEYOND_CHANCE;
  };
  chains.sort((a, b) => Number(b.isComplete) - Number(a.isComplete) || sumsIn(b).length - sumsIn(a).length);
  const certain = chains.find(isCertain);
  const isConclusive = certain !== undefined && certain.isComplete && sumsIn(certain).length > 1;
  return {
    totals: positions(certain),
    isConclusive,
    doubtful: certain ? [] : positions(chains.find(isSuspect)),
  };
}

function chainFrom(
  order: readonly number[],
  start: number,
  fewest: number,
  largest: number,
  arithmetic: Arithmetic,
): Chain {
  const matches: Match[] = [];
  let group = new Group();
  // The totals of each level since the last total of the level above.
  const levels: Group[] = [];
  for (let at = start; at < order.length; at++) {
    const position = order[at];
    const value = arithmetic.values[position];
    const isAfterTotal = group.size === 0;
    const level = isAfterTotal
      ? levels.findIndex((each) => each.size > 1 && arithmetic.isSum(value, each))
      : -1;
    if (level >= 0 || (value !== 0 && group.size >= fewest && arithmetic.isSum(value, group))) {
      matches.push({ position, group: level >= 0 ? levels[level] : group });
      if (level >= 0) levels[level] = new Group();
      (levels[level + 1] ??= new Group()).add(value);
      group = new Group();
    } else group.add(value);
    // No row is left that could hold this sum, even with its rounding.
    if (Math.abs(group.sum) > 2 * largest) break;
  }
  return { matches, isComplete: matches.length > 0 && group.size === 0 };
}

/** A row right under the last subtotal belongs to no group, so it is no coincidence if it holds the sum of all claims. */
export function grandTotal(rows: readonly number[], arithmetic: Arithmetic): number[] {
  const [last, claims] = [rows[rows.length - 1], new Group()];
  if (rows.at(-2) === last - 1) return [];
  for (const position of rows) if (position !== last) claims.add(arithmetic.values[position]);
  return claims.size > 1 && arithmetic.isSum(arithmetic.values[last], claims) ? [last] : [];
}
