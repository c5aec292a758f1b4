import { isMissing, readAmount, type Amount } from "./amount";
import type { Heading } from "./layout";
import { DATA_LIMITS, DataProblem, pastLimit } from "./problem";
import type { Decimal, Row } from "./sheet";
import { quote } from "./wording";

/** Reads a column under both decimal marks at once, since only a later cell may tell which it has. */
export class Amounts {
  private readonly values: Record<Decimal, number[]> = { ".": [], ",": [] };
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
      throw new DataProblem(`has ${this.locate(row)}, which is not a number. Correct it, or empty the cell.`);
    const { withPoint, withComma } = amount;
    if (withPoint < 0 || withComma < 0) {
      throw new DataProblem(
        `has ${this.locate(row)}, but a claim cannot be negative. Net it against its claim, or remove the row.`,
      );
    }
    this.noteCurrency(row, amount);
    if (!Number.isFinite(withComma)) this.noteMark(row, ".", ",");
    else if (!Number.isFinite(withPoint)) this.noteMark(row, ",", ".");
    else if (withPoint !== withComma) this.ambiguous ??= row;
    // The absolute value, so that -0 is 0.
    if (!this.witnesses[","]) this.values["."].push(Math.abs(withPoint));
    if (!this.witnesses["."]) this.values[","].push(Math.abs(withComma));
    if (this.values[this.witnesses[","] ? "," : "."].length > DATA_LIMITS.values) {
      throw pastLimit("has more than the limit of 10,000,000 values in a column.");
    }
    return true;
  }

  settle(delimiter?: string): number[] {
    const { ambiguous, witnesses } = this;
    const mark = this.decimal ?? (witnesses["."] ? "." : witnesses[","] && ",");
    if (mark || !ambiguous) return this.values[mark ?? "."];
    const cell = String(ambiguous.cells[this.heading.index]);
    // Those who group digits with points do not separate cells with commas.
    if (delimiter === "," && !cell.includes(",")) return this.values["."];
    const { withPoint, withComma } = readAmount(cell) ?? {};
    throw new DataProblem(
      `has ${this.locate(ambiguous)}, and no value there shows whether that mark separates decimals or thousands. ` +
        `Add \`decimal: "."\` to read it as ${withPoint}, or \`decimal: ","\` to read it as ${withComma}.`,
    );
  }

  private noteMark(row: Row, mark: Decimal, other: Decimal): void {
    this.witnesses[mark] ??= row;
    if (this.decimal === other) {
      throw new DataProblem(
        `has ${this.locate(row)}, which is not a number with \`decimal: "${other}"\`.`,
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
      `mixes ${what}: it has ${earlier} and ${this.locate(second)}. Write them all alike.`,
    );
  }

  private locate({ number, cells }: Row): string {
    return `${quote(cells[this.heading.index] ?? "")} in row ${number} of column ${quote(this.heading.name)}`;
  }
}
