// One resample of the data files: each row counts a Poisson(1) number of times, so that the number of claims varies too.
import { Random } from "@ruin/solver";

interface Rows<Item> {
  readonly values: readonly Item[];
  readonly rows: Int32Array;
}

/** A Poisson(1) count reaches this once in 5e13 draws. The copies of row r are numbered from r times this. */
export const MOST_COPIES = 16;
const NOT_DRAWN = 255;
/** Keeps these random numbers apart from those of a simulation with the same seed. */
const FIRST_STREAM = 2 ** 48;

export class Resample {
  private readonly random: Random;
  private readonly copiesInSheet = new Map<string, Uint8Array>();
  private readonly columns = new WeakMap<readonly unknown[], Rows<unknown>>();

  constructor(
    readonly seed: number,
    readonly index: number,
  ) {
    this.random = new Random(seed, FIRST_STREAM + index);
  }

  /** All columns of one `sheet` get the same rows. */
  of<Item>(sheet: () => string, column: Rows<Item>): Rows<Item> {
    const known = this.columns.get(column.values) ?? this.draw(sheet(), column);
    this.columns.set(column.values, known);
    return known as Rows<Item>;
  }

  private draw<Item>(sheet: string, { values, rows }: Rows<Item>): Rows<Item> {
    const copies = this.copiesUpTo(sheet, rows.at(-1) ?? 0);
    let count = 0;
    // In the order in which rows are met, so that titles and blank rows change nothing.
    for (const row of rows) count += copies[row] === NOT_DRAWN ? (copies[row] = this.poisson()) : copies[row];
    const drawn = { values: [] as Item[], rows: new Int32Array(count) };
    rows.forEach((row, place) => {
      for (let copy = 0; copy < copies[row]; copy++)
        drawn.rows[drawn.values.push(values[place]) - 1] = row * MOST_COPIES + copy;
    });
    Object.freeze(drawn.values);
    return drawn;
  }

  private copiesUpTo(sheet: string, lastRow: number): Uint8Array {
    const known = this.copiesInSheet.get(sheet);
    if (known && known.length > lastRow) return known;
    const copies = new Uint8Array(lastRow + 1).fill(NOT_DRAWN);
    if (known) copies.set(known);
    this.copiesInSheet.set(sheet, copies);
    return copies;
  }

  private poisson(): number {
    let [count, mass, rest] = [0, 1 / Math.E, this.random.uniform()];
    for (; rest > mass && count < MOST_COPIES; mass /= ++count) rest -= mass;
    return count;
  }
}
