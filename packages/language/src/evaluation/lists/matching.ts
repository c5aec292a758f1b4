// Which elements of several lists go together. Lists from one sheet are matched by row, and all others by position.
import type { Rows, Vector } from "./vector";

/** Enough to find the trouble in the file. */
const MOST_NAMED_ROWS = 5;

/** Rows that were left out because one list lacks them. */
export interface Gap {
  readonly count: number;
  readonly firstRows: readonly number[];
}

export interface Match {
  readonly length: number;
  readonly rows?: Rows;
  /** For each list, where its elements are, or -1 for one that it lacks. Undefined if they are in step already. */
  readonly positions: readonly (Int32Array | undefined)[];
  /** For each list. */
  readonly gaps: readonly (Gap | undefined)[];
}

/** Lists that are paired by position, but differ in length. */
export interface Mismatch {
  readonly lengths: readonly [number, number];
  /** The two lists. */
  readonly between: readonly [number, number];
}

/** Whether a row needs an element of one list, given that of the first. */
export type Need = (list: number, first: number) => boolean;

/** An undefined list is a single value, which goes with every element. */
export function matchLists(lists: readonly (Vector | undefined)[], needs?: Need): Match | Mismatch {
  const inFile = lists.findIndex((list) => list?.rows);
  const leader = inFile >= 0 ? inFile : lists.findIndex((list) => list);
  const { rows, elements } = lists[leader] as Vector;
  const ofSheet = lists.map((list) => (rows && list?.rows?.sheet === rows.sheet ? list.rows : undefined));
  const isThinned = ofSheet.some((each) => each?.isThinned);
  const match =
    rows && ofSheet.some((each) => each && !areSame(each.numbers, rows.numbers))
      ? matchRows(rows, ofSheet, needs && ofSheet[0] && { needs, first: lists[0] as Vector })
      : { length: elements.length, rows: rows && { ...rows, isThinned }, positions: [], gaps: [] };
  const odd = lists.findIndex((list, at) => list && !ofSheet[at] && list.elements.length !== match.length);
  if (odd < 0) return match;
  const length = (lists[odd] as Vector).elements.length;
  return odd < leader
    ? { between: [odd, leader], lengths: [length, match.length] }
    : { between: [leader, odd], lengths: [match.length, length] };
}

function areSame(one: Int32Array, other: Int32Array): boolean {
  if (one === other) return true;
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

/** Walks down the rows of all the lists at once. */
function matchRows(
  sheet: Rows,
  lists: readonly (Rows | undefined)[],
  choice?: { readonly needs: Need; readonly first: Vector },
): Match {
  const present = lists.filter((rows) => rows !== undefined);
  const most = (choice ? [present[0]] : present).reduce(
    (least, { numbers }) => Math.min(least, numbers.length),
    Infinity,
  );
  const kept = new Int32Array(most);
  const walkers = lists.map((rows, list) => rows && new Walker(list, rows, most));
  const walking = walkers.filter((walker) => walker !== undefined);
  let length = 0;
  for (;;) {
    let row = Infinity;
    for (const walker of walking) row = Math.min(row, walker.row);
    if (row === Infinity) break;
    const first = choice && walking[0].row === row ? choice.first.elements[walking[0].next] : NaN;
    let lacking: Walker | undefined;
    for (const walker of walking) {
      if (walker.row === row || (choice && !choice.needs(walker.list, first))) continue;
      // A row that is left out on purpose needs no warning, whoever else lacks it.
      if (!lacking || walker.rows.isThinned) lacking = walker;
    }
    if (!lacking) {
      for (const walker of walking) walker.positions[length] = walker.row === row ? walker.next : -1;
      kept[length++] = row;
    } else if (!lacking.rows.isThinned && ++lacking.gap.count <= MOST_NAMED_ROWS)
      lacking.gap.firstRows.push(row);
    for (const walker of walking) if (walker.row === row) walker.advance();
  }
  const whole = present.find(({ numbers }) => areSame(numbers, kept.subarray(0, length)));
  return {
    length,
    rows: { ...sheet, numbers: whole?.numbers ?? kept.slice(0, length), isThinned: true },
    positions: walkers.map((walker) =>
      walker?.rows.numbers === whole?.numbers ? undefined : walker?.positions.subarray(0, length),
    ),
    gaps: walkers.map((walker) => (walker?.gap.count ? walker.gap : undefined)),
  };
}

class Walker {
  readonly positions: Int32Array;
  readonly gap = { count: 0, firstRows: [] as number[] };
  next = -1;
  /** That of the next element, or infinity after the last. */
  row = Infinity;

  constructor(
    readonly list: number,
    readonly rows: Rows,
    most: number,
  ) {
    this.positions = new Int32Array(most);
    this.advance();
  }

  advance(): void {
    const { numbers } = this.rows;
    this.row = ++this.next < numbers.length ? numbers[this.next] : Infinity;
  }
}
