/** The figures by which a user can tell whether a column was read as meant. */
export interface ColumnSummary {
  /** Absent for a text file. */
  readonly sheet?: string;
  /** The header's text, or the column's letter where it has none. */
  readonly column: string;
  readonly count: number;
  readonly sum: number;
  readonly largest: number;
}

export function figuresOf(values: readonly number[]): Pick<ColumnSummary, "count" | "sum" | "largest"> {
  // Kahan's summation, so that a long column adds up to its ledger's total to the cent.
  let [sum, lost, largest] = [0, 0, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const term = value - lost;
    const next = sum + term;
    lost = Number.isFinite(next) ? next - sum - term : 0;
    sum = next;
    largest = Math.max(largest, value);
  }
  return { count: values.length, sum, largest };
}
