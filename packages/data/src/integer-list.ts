const FIRST_LENGTH = 256;

/** One small whole number for each row. A plain array of a million leaves 24 MB behind it as it grows, and this 8. */
export class IntegerList {
  length = 0;
  private items = new Int32Array(FIRST_LENGTH);

  push(item: number): void {
    if (this.length === this.items.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.items);
      this.items = longer;
    }
    this.items[this.length++] = item;
  }

  at(position: number): number {
    return this.items[position];
  }

  /** It shares the list's memory. */
  all(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
