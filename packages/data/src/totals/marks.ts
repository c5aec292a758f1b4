// What sets a row apart from its neighbours. A mark never makes a total: it says where to try the arithmetic.
import { Growing } from "../growing";
import { hasDigit, isBlank, startsWithDigit, type Cell, type Row } from "../sheet";

const TOTAL_WORDS =
  "total(?:s|e|t|es|i)?|totaal|sum(?:me|ma|a)?|somme|(?:ins)?gesamt(?:summe|ergebnis)?|zwischensumme|ergebnis|i alt|razem|celkem|összesen|yhteensä|toplam|итого?|всего|合計|小計|総計|合计|小计|总计";
const STATISTIC_WORDS = "average|mean|median|count|max(?:imum)?|min(?:imum)?|mittelwert|anzahl|moyenne";
const LABEL = new RegExp(
  `^\\s*(?:(?:grand|sub|sous)[- ]?)?(?:${TOTAL_WORDS}|(${STATISTIC_WORDS}))(?!\\p{L})`,
  "iu",
);
const CLOSING_LABEL = new RegExp(` (?:sub)?(?:${TOTAL_WORDS})$`, "iu");
/** Labels stand at the left, and so many columns fit in the bits of a small integer. */
const COLUMNS_COMPARED = 12;

export const MARK = {
  /** Starts or ends with a word such as "Total". */
  label: 1,
  /** That word is all: "Total", unlike "Total loss of vessel". */
  bareLabel: 2,
  /** That word is one such as "Average". */
  statisticLabel: 4,
  /** Adds words to the cell above, as spreadsheets do in every language: "Fire", then "Fire Ergebnis". */
  extendsLabel: 8,
  followsBlankRow: 16,
  /** Starts with a claim number or a date of its own. */
  identified: 32,
} as const;
export const WORDED = MARK.label | MARK.extendsLabel;
const MARK_BITS = 6;
const EVERY_CELL = ~0 << MARK_BITS;
const FILLED_BITS = 0x555555;

export function isTotalLabel(cell: Cell): boolean {
  return typeof cell === "string" && LABEL.test(cell);
}

/** Also as in "Fire Total". */
export function hasTotalLabel({ cells }: Row): boolean {
  return cells.some((cell) => isTotalLabel(cell) || CLOSING_LABEL.test(String(cell)));
}

/** The marks of the rows that give a value, by the position of the value. */
export class Marks {
  private readonly rowNumbers = new Growing(Int32Array);
  /** The marks, and above them two bits for each other column: it is filled, and it has a digit. */
  private readonly bits = new Growing(Int32Array);
  private previous: readonly Cell[] = [];

  private readonly firstOther: number;
  /** The bits of the first cell beside the value, where a claim has its number or date. */
  readonly firstCell: number;

  constructor(private readonly column: number) {
    this.firstOther = column === 0 ? 1 : 0;
    this.firstCell = 3 << (MARK_BITS + 2 * this.firstOther);
  }

  see({ number, cells }: Row, followsBlankRow: boolean): void {
    let bits: number = followsBlankRow ? MARK.followsBlankRow : 0;
    for (let at = 0; at < cells.length && at < COLUMNS_COMPARED; at++) {
      const cell = cells[at];
      if (at === this.column || isBlank(cell)) continue;
      const above = this.previous[at];
      const wording = typeof cell === "string" ? wordingOf(cell, above) : 0;
      const isNumbered = !wording && hasDigit(cell);
      bits |= wording | ((isNumbered ? 3 : 1) << (MARK_BITS + 2 * at));
      if (isNumbered && cell !== above && at === this.firstOther) bits |= MARK.identified;
    }
    this.rowNumbers.push(number);
    this.bits.push(bits);
    this.previous = cells;
  }

  rowOf(position: number): number {
    return this.rowNumbers.at(position);
  }

  has(position: number, marks: number): boolean {
    return (this.bits.at(position) & marks) !== 0;
  }

  /**
   * The marks and cells to go by, from the most telling to all: words, then the first cell, then any cell or blank row.
   * One that tells no more rows apart than the one before is left out.
   */
  signs(): number[] {
    let [some, all] = [0, ~0];
    for (let position = 0; position < this.bits.length; position++) {
      const bits = this.bits.at(position);
      some |= bits;
      all &= bits;
    }
    const signs = [WORDED, WORDED | this.firstCell, WORDED | MARK.followsBlankRow | EVERY_CELL];
    return [...new Set(signs.map((sign) => sign & some & ~all))].filter((sign) => sign !== 0);
  }

  /** Whether a row lacks a cell that another has, or has words for its date or number. */
  isBarerThan(position: number, other: number | undefined, signs = EVERY_CELL): boolean {
    return other !== undefined && (this.bits.at(other) & ~this.bits.at(position) & signs & EVERY_CELL) !== 0;
  }

  hasOtherCells(position: number): boolean {
    return this.bits.at(position) >> MARK_BITS !== 0;
  }

  /** Whether a row has words in a cell where another has a date or a number. */
  hasWordsFor(position: number, other: number): boolean {
    const [own, others] = [this.bits.at(position) >> MARK_BITS, this.bits.at(other) >> MARK_BITS];
    return (own & ((others & ~own) >> 1) & FILLED_BITS) !== 0;
  }

  /** The same for rows that look alike. */
  lookOf(position: number): number {
    return this.bits.at(position) & ~MARK.identified;
  }
}

function wordingOf(cell: string, above: Cell): number {
  const label = startsWithDigit(cell) ? null : LABEL.exec(cell);
  const hasSpace = cell.includes(" ");
  const stem = hasSpace && above !== undefined ? String(above) : "";
  const isExtended =
    stem !== "" &&
    cell.length > stem.length + 1 &&
    (cell.startsWith(`${stem} `) || cell.endsWith(` ${stem}`));
  const extension = isExtended ? MARK.extendsLabel : 0;
  if (!label) return extension | (hasSpace && CLOSING_LABEL.test(cell) ? MARK.label : 0);
  const isBare = !/\p{L}/u.test(cell.slice(label[0].length));
  return extension | MARK.label | (isBare ? MARK.bareLabel : 0) | (label[1] ? MARK.statisticLabel : 0);
}
