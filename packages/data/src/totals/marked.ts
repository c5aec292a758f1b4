// Totals among the rows that look different from their neighbours.
import { BEYOND_CHANCE, Group, type Arithmetic, type Match } from "./arithmetic";
import { MARK, type Marks } from "./marks";

/** Excel's outlines have up to eight levels. */
export const MOST_LEVELS = 8;
const WORDED = MARK.label | MARK.extendsLabel;

interface MarkedMatch extends Match {
  /** Of a row that is barer than its group, or that names it. */
  readonly standsApart: boolean;
}

/** `rows` are the positions still taken for claims. */
export function markedTotals(rows: readonly number[], arithmetic: Arithmetic, marks: Marks): number[] {
  let matches = allLevels(rows, arithmetic, marks, new Set());
  if (matches.length === 0) return [];
  // A look that mostly belongs to claims, such as the type "Total" or a missing date, marks nothing.
  const unreliable = unreliableLooks(rows, matches, marks);
  if (unreliable.size > 0) matches = allLevels(rows, arithmetic, marks, unreliable);
  const totals = matches.map(({ position }) => position);
  if (arithmetic.oddsAgainst(matches) >= BEYOND_CHANCE) return totals;

  const covered = matches.reduce((count, { group }) => count + group.size, 0);
  const isAtAnEnd = totals.includes(rows[0]) || totals.includes(rows[rows.length - 1]);
  const coversAll = isAtAnEnd && covered >= rows.length - totals.length;
  const isEvident = ({ position, group, standsApart }: MarkedMatch): boolean => {
    if (marks.has(position, MARK.identified))
      return standsApart && coversAll && group.size > 1 && marks.has(position, WORDED);
    if (group.size === 1) return coversAll && marks.has(position, MARK.bareLabel | MARK.extendsLabel);
    return coversAll || (standsApart && marks.has(position, MARK.label));
  };
  return matches.some(isEvident) ? totals : [];
}

/** Each round takes out the innermost totals, which stand either below their groups or above them. */
function allLevels(
  rows: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
  ignored: ReadonlySet<number>,
): MarkedMatch[] {
  let matches: MarkedMatch[] = [];
  let rest = rows;
  for (let level = 0; level < MOST_LEVELS; level++) {
    const [below, above] = [rest, rest.toReversed()].map((order) => scan(order, arithmetic, marks, ignored));
    const found = above.length > below.length ? above : below;
    if (found.length === 0) break;
    matches = matches.concat(found);
    rest = without(
      rest,
      found.map(({ position }) => position),
    );
  }
  return matches;
}

export function without(rows: readonly number[], totals: readonly number[]): readonly number[] {
  const leftOut = new Set(totals);
  return leftOut.size === 0 ? rows : rows.filter((position) => !leftOut.has(position));
}

function scan(
  order: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
  ignored: ReadonlySet<number>,
): MarkedMatch[] {
  const matches: MarkedMatch[] = [];
  // A group starts after the last total, after a marked row that may be a total of a higher level, or after a gap.
  let [sinceTotal, sinceMark, sinceGap] = [new Group(), new Group(), new Group()];
  let member: number | undefined;
  for (let at = 0; at < order.length; at++) {
    const position = order[at];
    const value = arithmetic.values[position];
    const isBarer = marks.isBarerThan(position, member ?? order[at + 1]);
    const isMarked =
      (isBarer || marks.has(position, WORDED | MARK.followsBlankRow)) && !ignored.has(marks.lookOf(position));
    if (isMarked) {
      const isWorded = marks.has(position, WORDED);
      const standsApart = isBarer || marks.has(position, MARK.extendsLabel);
      const mayBeStatistic = marks.has(position, MARK.statisticLabel | MARK.extendsLabel);
      const group = [sinceTotal, sinceMark, sinceGap].find(
        (each) =>
          arithmetic.isSum(value, each, isWorded) ||
          (mayBeStatistic &&
            each.size > 1 &&
            (value === each.size || arithmetic.shows(value, each.sum / each.size))),
      );
      if (group) {
        // A count or a mean is no evidence of the kind that a sum is.
        const isVaried = group.isVaried && arithmetic.isSum(value, group, isWorded);
        matches.push({ position, group: { size: group.size, sum: group.sum, isVaried }, standsApart });
        [sinceTotal, sinceMark, sinceGap] = [new Group(), new Group(), new Group()];
        continue;
      }
    }
    if (at > 0 && Math.abs(marks.rowNumbers[position] - marks.rowNumbers[order[at - 1]]) > 1)
      sinceGap = new Group();
    sinceTotal.add(value);
    sinceGap.add(value);
    if (isMarked && (isBarer || marks.has(position, WORDED))) sinceMark = new Group();
    else {
      sinceMark.add(value);
      member = position;
    }
  }
  return matches;
}

function unreliableLooks(rows: readonly number[], matches: readonly Match[], marks: Marks): Set<number> {
  // For each look, its totals less its claims.
  const balances = new Map<number, number>();
  for (const { position } of matches) {
    const look = marks.lookOf(position);
    balances.set(look, (balances.get(look) ?? 0) + 2);
  }
  for (const position of rows) {
    const look = marks.lookOf(position);
    const balance = balances.get(look);
    if (balance !== undefined) balances.set(look, balance - 1);
  }
  return new Set([...balances].filter(([, balance]) => balance < 0).map(([look]) => look));
}
