// Totals among the rows that look different from their neighbours.
import { BEYOND_CHANCE, Group, type Arithmetic, type Match } from "./arithmetic";
import { MARK, WORDED, type Marks } from "./marks";

/** Excel's outlines have up to eight levels. */
export const MOST_LEVELS = 8;
/** One or two claims without a remark may add up by chance, all the way down a short list. */
const FEWEST_UNNAMED_SUMS = 3;

interface MarkedMatch extends Match {
  /** Of a row that is barer than its group, or that names it. */
  readonly standsApart: boolean;
  readonly lacksFirstCell: boolean;
}

/** Which rows to try. */
interface Candidates {
  readonly signs: number;
  readonly ignoredLooks: ReadonlySet<number>;
}

/** `rows` are the positions still taken for claims. */
export function markedTotals(rows: readonly number[], arithmetic: Arithmetic, marks: Marks): number[] {
  const allSigns = marks.signs();
  if (allSigns.length === 0) return [];
  const ignoredLooks = commonLooks(rows, marks);
  if (rows.every((position) => ignoredLooks.has(marks.lookOf(position)))) return [];
  // Surer signs go first, since a claim that only lacks a remark could upset the groups by adding up by chance.
  for (const signs of allSigns) {
    const totals = totalsAmong({ signs, ignoredLooks }, rows, arithmetic, marks);
    if (totals.length > 0) return totals;
  }
  return [];
}

function totalsAmong(
  candidates: Candidates,
  rows: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
): number[] {
  const { signs, ignoredLooks } = candidates;
  let matches = allLevels(rows, arithmetic, marks, candidates);
  if (matches.length === 0) return [];
  // A look that mostly belongs to claims, such as the type "Total" or a missing date, marks nothing.
  const unreliable = unreliableLooks(rows, matches, marks);
  if (unreliable.size > 0)
    matches = allLevels(rows, arithmetic, marks, {
      signs,
      ignoredLooks: new Set([...ignoredLooks, ...unreliable]),
    });
  const totals = matches.map(({ position }) => position);
  const isBelieved = arithmetic.oddsAgainst(matches) >= BEYOND_CHANCE || areEvident(matches, rows, marks);
  return isBelieved ? totals : [];
}

/** Whether the looks make up for sums that are small enough to be chance. */
function areEvident(matches: readonly MarkedMatch[], rows: readonly number[], marks: Marks): boolean {
  const totals = matches.map(({ position }) => position);
  const isAtAnEnd = totals.includes(rows[0]) || totals.includes(rows[rows.length - 1]);
  const coversAll = isAtAnEnd && rowsIn(matches) >= rows.length;
  const isLookShared = lookalikesOf(totals, without(rows, totals), marks).length > 0;
  const sums = matches.filter(({ group }) => group.size > 1).length;
  return matches.some(({ position, group, standsApart, lacksFirstCell }) => {
    const isWorded = marks.has(position, WORDED);
    if (marks.has(position, MARK.identified)) return isWorded && standsApart && coversAll && group.size > 1;
    if (!isWorded) {
      if (!coversAll || isLookShared) return false;
      return matches.length === 1 ? sums === 1 : lacksFirstCell || sums >= FEWEST_UNNAMED_SUMS;
    }
    if (standsApart && matches.length > 1 && !isLookShared) return true;
    if (group.size === 1) return coversAll && marks.has(position, MARK.bareLabel | MARK.extendsLabel);
    return coversAll || (standsApart && marks.has(position, MARK.label));
  });
}

/** The totals and their groups. */
function rowsIn(matches: readonly Match[]): number {
  return matches.reduce((count, { group }) => count + group.size + 1, 0);
}

/** Each round takes out the innermost totals, which stand either below their groups or above them. */
function allLevels(
  rows: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
  candidates: Candidates,
): MarkedMatch[] {
  let matches: MarkedMatch[] = [];
  let rest = rows;
  for (let level = 0; level < MOST_LEVELS; level++) {
    const [below, above] = [rest, rest.toReversed()].map((order) =>
      scan(order, arithmetic, marks, candidates),
    );
    const found = rowsIn(above) > rowsIn(below) ? above : below;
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
  if (totals.length === 0) return rows;
  const isLeftOut = new Uint8Array(totals.reduce((last, position) => Math.max(last, position)) + 1);
  for (const position of totals) isLeftOut[position] = 1;
  return rows.filter((position) => position >= isLeftOut.length || isLeftOut[position] === 0);
}

function scan(
  order: readonly number[],
  arithmetic: Arithmetic,
  marks: Marks,
  { signs, ignoredLooks }: Candidates,
): MarkedMatch[] {
  const matches: MarkedMatch[] = [];
  // A group starts after the last total, after a marked row that may be a total of a higher level, or after a gap.
  const groups = [new Group(), new Group(), new Group()];
  const [sinceTotal, sinceMark, sinceGap] = groups;
  let member: number | undefined;
  for (let at = 0; at < order.length; at++) {
    const position = order[at];
    const isBarer = marks.isBarerThan(position, member ?? order.at(at + 1), signs);
    const isMarked =
      (isBarer || marks.has(position, signs & (WORDED | MARK.followsBlankRow))) &&
      !ignoredLooks.has(marks.lookOf(position));
    const group = isMarked ? groupSummedUp(position, groups, arithmetic, marks) : undefined;
    if (group) {
      const standsApart = marks.isBarerThan(position, member) || marks.has(position, MARK.extendsLabel);
      matches.push({
        position,
        group,
        standsApart,
        lacksFirstCell: marks.isBarerThan(position, member, marks.firstCell),
      });
      for (const each of groups) each.clear();
      continue;
    }
    if (at > 0 && Math.abs(marks.rowOf(position) - marks.rowOf(order[at - 1])) > 1) sinceGap.clear();
    const value = arithmetic.values[position];
    sinceTotal.add(value);
    sinceGap.add(value);
    if (isMarked && (isBarer || marks.has(position, WORDED))) sinceMark.clear();
    else {
      sinceMark.add(value);
      member = position;
    }
  }
  return matches;
}

function groupSummedUp(
  position: number,
  groups: readonly Group[],
  arithmetic: Arithmetic,
  marks: Marks,
): Match["group"] | undefined {
  const value = arithmetic.values[position];
  const isWorded = marks.has(position, WORDED);
  const mayBeStatistic = marks.has(position, MARK.statisticLabel | MARK.extendsLabel);
  for (const group of groups) {
    const { size, sum, isVaried } = group;
    if (arithmetic.isSum(value, group, isWorded)) return { size, sum, isVaried };
    // A count or a mean is no evidence of the kind that a sum is.
    if (mayBeStatistic && size > 1 && (value === size || arithmetic.shows(value, sum / size)))
      return { size, sum, isVaried: false };
  }
  return undefined;
}

/** More rows in a row than there are levels are claims. Passing over their look saves most of the work in a long file. */
function commonLooks(rows: readonly number[], marks: Marks): Set<number> {
  const common = new Set<number>();
  let run = 1;
  for (let at = 1; at < rows.length; at++) {
    const look = marks.lookOf(rows[at]);
    run = look === marks.lookOf(rows[at - 1]) ? run + 1 : 1;
    if (run === MOST_LEVELS + 1 && !marks.has(rows[at], WORDED)) common.add(look);
  }
  return common;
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

/** The rows that look just like the totals found, as a total does that was not brought up to date. */
export function lookalikesOf(totals: readonly number[], rows: readonly number[], marks: Marks): number[] {
  const counts = new Map<number, number>();
  for (const position of totals)
    counts.set(marks.lookOf(position), (counts.get(marks.lookOf(position)) ?? 0) + 1);
  if (counts.size === 0) return [];
  const alike = rows.filter((position) => counts.has(marks.lookOf(position)));
  for (const position of alike)
    counts.set(marks.lookOf(position), (counts.get(marks.lookOf(position)) ?? 0) - 1);
  // Where totals are the few, the look is that of a claim.
  return alike.filter((position) => (counts.get(marks.lookOf(position)) ?? 0) >= 0);
}
