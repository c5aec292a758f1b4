import { isMissing, readAmount, type Amount } from "./amount";
import { Growing, listOf } from "./growing";
import type { Heading } from "./layout";
import { DataProblem, requireWithinLimit } from "./problem";
import type { Decimal, Row } from "./sheet";
import { locate, quote } from "./wording";

/** Reads a column under both decimal marks at once, since only a later cell may tell which it has. */
export class Amounts {
  private readonly values = { ".": new Growing(Float64Array), ",": new Growing(Float64Array) };
  /** The first row that can only be read with each mark. */
  private readonly witnesses: Partial<Record<Decimal, Row>> = {};
  private ambiguous?: Row;
  private priced?: { readonly row: Row; readonly currency: string };

  constructor(
    private readonly heading: Heading,
    private readonly decimal?: Decimal,
  ) {}

  /** False for a placeholder such as `NA`, which gives no value. */
  add(row: Row): boolean {
    const cell = row.cells[this.heading.index];
    const amount = readAmount(cell);
    if (!amount && isMissing(cell)) return false;
    if (!amount)
      throw new DataProblem(
        `has ${locate(row, this.heading)}, which is not a number. Correct it, or empty the cell.`,
      );
    const { withPoint, withComma } = amount;
    this.noteCurrency(row, amount);
    if (!Number.isFinite(withComma)) this.noteMark(row, ".", ",");
    else if (!Number.isFinite(withPoint)) this.noteMark(row, ",", ".");
    else if (withPoint !== withComma) this.ambiguous ??= row;
    // Adding 0 turns -0 into 0.
    if (!this.witnesses[","]) this.values["."].push(withPoint + 0);
    if (!this.witnesses["."]) this.values[","].push(withComma + 0);
    requireWithinLimit(this.values[this.witnesses[","] ? "," : "."]);
    return true;
  }

  settle(delimiter?: string): number[] {
    const values = this.values[this.mark(delimiter)];
    return listOf(values.length, (at) => values.at(at));
  }

  private mark(delimiter?: string): Decimal {
    const { ambiguous, witnesses } = this;
    const mark = this.decimal ?? (witnesses["."] ? "." : witnesses[","] && ",");
    if (mark || !ambiguous) return mark ?? ".";
    const cell = String(ambiguous.cells[this.heading.index]);
    // Those who group digits with points do not separate cells with commas.
    if (delimiter === "," && !cell.includes(",")) return ".";
    const { withPoint, withComma } = readAmount(cell) ?? {};
    throw new DataProblem(
      `has ${locate(ambiguous, this.heading)}, and no value there shows whether that mark separates decimals or thousands. ` +
        `Add \`decimal: "."\` to read it as ${withPoint}, or \`decimal: ","\` to read it as ${withComma}.`,
      "decimal",
      "data-file",
      [
        { value: ".", meaning: `${cell} is ${withPoint}` },
        { value: ",", meaning: `${cell} is ${withComma}` },
      ],
    );
  }

  private noteMark(row: Row, mark: Decimal, other: Decimal): void {
    this.witnesses[mark] ??= row;
    if (this.decimal === other) {
      throw new DataProblem(
        `has ${locate(row, this.heading)}, which is not a number with \`decimal: "${other}"\`.`,
        "decimal",
      );
    }
    const rival = this.witnesses[other];
    if (rival) throw this.mixture("decimal points and commas", rival, row);
  }

  private noteCurrency(row: Row, { currency }: Amount): void {
    if (!currency) return;
    this.priced ??= { row, currency };
    if (currency !== this.priced.currency) throw this.mixture("currencies", this.priced.row, row);
  }

  private mixture(what: string, first: Row, second: Row): DataProblem {
    const earlier = `${quote(first.cells[this.heading.index] ?? "")} in row ${first.number}`;
    return new DataProblem(
      `mixes ${what}: it has ${earlier} and ${locate(second, this.heading)}. Write them all alike.`,
    );
  }
}
