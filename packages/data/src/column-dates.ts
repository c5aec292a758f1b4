import { isoDay } from "./calendar";
import {
  FIELD_ORDERS,
  readDate,
  type DateOrder,
  type DateReading,
  type DateUnit,
  type FieldOrder,
} from "./date";
import { Growing, listOf } from "./growing";
import type { Heading } from "./layout";
import { DataProblem } from "./problem";
import type { Cell, Row, Sheet } from "./sheet";
import { listChoices, locate, quote } from "./wording";

const UNITS: readonly DateUnit[] = ["day", "month", "quarter", "year"];
const ORDER_NAMES: Record<FieldOrder, string> = { dmy: "day", mdy: "month", ymd: "year" };
/** Days that lie this far apart in the month, taken for years, would run from 2001 to 2029 or later. */
const WHOLE_MONTH = 28;

/** Reads a column under every order at once, since only a later cell may tell which it has. */
export class Dates {
  /** The longest period that a cell names. */
  unit: DateUnit = "day";
  /** The first dates, as long as the order makes no difference to them. */
  private readonly shared = new Growing(Float64Array);
  /** The others, under each order that no cell has ruled out. */
  private readonly readings: { readonly order: FieldOrder; readonly values: Growing<Float64Array> }[];
  /** The first row that rules out each order. */
  private readonly witnesses: Partial<Record<FieldOrder, Row>> = {};
  private firstSerial?: Row;
  /** The different cells so far, while each reads like 2005/06. */
  private splitYears?: Map<Cell, Row> = new Map();
  /** A long file has the same date many times in a row. */
  private previous?: { readonly cell: Cell; readonly date?: DateReading };

  constructor(
    private readonly sheet: Sheet,
    private readonly heading: Heading,
    private readonly order?: DateOrder,
  ) {
    const given = FIELD_ORDERS.filter((each) => each === order);
    this.readings = (given.length > 0 ? given : FIELD_ORDERS).map((each) => ({
      order: each,
      values: new Growing(Float64Array),
    }));
  }

  /** False for a cell that has not the form of a date. */
  add(row: Row): boolean {
    const date = this.dateIn(row);
    if (!date) return false;
    if (this.readings[0].values.length === 0 && date.dmy === date.mdy && date.mdy === date.ymd)
      this.shared.push(date.ymd);
    else this.addUnderEachOrder(row, date);
    if (this.splitYears) this.noteSplitYear(row);
    if (date.isSerial) this.firstSerial ??= row;
    if (date.unit !== this.unit && UNITS.indexOf(date.unit) > UNITS.indexOf(this.unit)) this.unit = date.unit;
    return true;
  }

  /** `rows` are those of the dates that were added. */
  settle(rows: Int32Array): number[] {
    const [{ shared }, others] = [this, this.settleOrder(rows)];
    return listOf(rows.length, (at) => (at < shared.length ? shared.at(at) : others[at - shared.length]));
  }

  private settleOrder(rows: Int32Array): Float64Array {
    const readings = this.readings.map(({ order, values }) => ({ order, values: values.numbers() }));
    const [{ values }, ...rivals] = readings;
    const differsAt = (at: number): boolean => rivals.some((rival) => rival.values[at] !== values[at]);
    const open = rivals.length === 0 ? -1 : values.findIndex((_, at) => differsAt(at));
    if (open < 0) return values;
    // 25/12/20 may always be 20 December 2025, but only true days fill the month.
    const filling = readings.filter((reading) => fillsMonth(reading.values));
    const isYearOpen = rivals.length === 1 && rivals[0].order === "ymd";
    if (isYearOpen && filling.length === 1) return filling[0].values;
    const row = rows[this.shared.length + open];
    const choices = readings.map(
      ({ order, values }) => `\`order: "${order}"\` if it is ${isoDay(values[open])}`,
    );
    throw new DataProblem(
      `has a date in row ${row} of column ${quote(this.heading.name)} that can be read in more than one way, ` +
        `and no date there settles the order of day, month and year. Add ${listChoices(choices)}.`,
      "order",
      "data-file",
      readings.map(({ order, values }) => ({
        value: order,
        meaning: `row ${row} is ${isoDay(values[open])}`,
      })),
    );
  }

  private noteSplitYear(row: Row): void {
    const cell = row.cells[this.heading.index] ?? "";
    const [, year, next] = /^(\d{4})[-/](\d\d)$/.exec(String(cell).trim()) ?? [];
    if ((Number(year) + 1) % 100 === Number(next))
      this.splitYears?.set(cell, this.splitYears.get(cell) ?? row);
    else this.splitYears = undefined;
  }

  warnings(): string[] {
    const [row, other] = this.splitYears?.values() ?? [];
    if (!other) return this.warningsOnSerials();
    return [
      `has ${locate(row, this.heading)}, which is read as a year and a month, but all of the column may be years that run into the next. If so, write only the first year.`,
    ];
  }

  /** Only a workbook says which system its serial numbers are in. */
  private warningsOnSerials(): string[] {
    const { firstSerial: row, order, sheet, heading } = this;
    if (!row || sheet.dateSystem || order === "1900" || order === "1904") return [];
    return [
      `has ${locate(row, heading)}, which is read as Excel's number for ${isoDay(this.dateIn(row)?.ymd ?? NaN)}. ` +
        'Add `order: "1900"` if that is right, or `order: "1904"` if the workbook counted its days from 1904.',
    ];
  }

  private dateIn({ cells }: Row): DateReading | undefined {
    const cell = cells[this.heading.index] ?? "";
    if (this.previous?.cell !== cell)
      this.previous = { cell, date: readDate(cell, this.order, this.sheet.dateSystem) };
    return this.previous.date;
  }

  private addUnderEachOrder(row: Row, date: DateReading): void {
    const { readings } = this;
    for (let at = readings.length - 1; at >= 0; at--) {
      const { order, values } = readings[at];
      const value = date[order];
      if (!Number.isNaN(value)) values.push(value);
      else if (readings.length === 1) throw this.misfit(row, date);
      else {
        this.witnesses[order] = row;
        readings.splice(at, 1);
      }
    }
  }

  private misfit(row: Row, date: DateReading): DataProblem {
    const cell = locate(row, this.heading);
    const order = FIELD_ORDERS.find((each) => !Number.isNaN(date[each]));
    if (!order)
      return new DataProblem(`has ${cell}, but there is no such date. Correct it, or empty the cell.`);
    const rival = this.witnesses[order];
    if (!rival)
      return new DataProblem(`has ${cell}, which is not a date with \`order: "${this.order}"\`.`, "order");
    return new DataProblem(
      `mixes orders of day, month and year: ${cell} has the ${ORDER_NAMES[order]} first, ` +
        `but ${quote(rival.cells[this.heading.index] ?? "")} in row ${rival.number} does not. Write them all alike.`,
    );
  }
}

function fillsMonth(dates: Float64Array): boolean {
  // Enough to meet both ends of a month, in a file of any length and order.
  const stride = Math.ceil(dates.length / 1000);
  const days = dates.filter((_, at) => at % stride === 0).map((date) => Number(isoDay(date).slice(8)));
  return Math.max(...days) - Math.min(...days) >= WHOLE_MONTH;
}
