/** A sum of amounts that are not negative, by Kahan's (1965) method: ten waits or claims of 0.1 make exactly 1. */
export class KahanSum {
  value = 0;
  private roundoff = 0;

  reset(): void {
    this.value = this.roundoff = 0;
  }

  add(amount: number): number {
    const { value } = this;
    const corrected = amount - this.roundoff;
    // The correction must not turn a clock back.
    const sum = corrected < 0 ? value : value + corrected;
    this.roundoff = sum === Infinity ? 0 : sum - value - corrected;
    return (this.value = sum);
  }
}
