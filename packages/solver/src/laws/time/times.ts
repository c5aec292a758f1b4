/** The short decimal, such as 0.3, from which a computed time differs only by rounding; else the time itself. */
export function tidyTime(time: number): number {
  const unit = 10 ** Math.min(Math.max(9 - Math.floor(Math.log10(time)), 0), 22);
  const short = Math.round(time * unit) / unit;
  return Math.abs(short - time) <= 2 * Number.EPSILON * time ? short : time;
}

/** A time near the middle of a stretch that has few digits, for a message. */
export function roundTimeBetween(start: number, end: number): number {
  const middle = start + (end - start) / 2;
  for (let digits = 1; digits < 17; digits++) {
    const time = Number(middle.toPrecision(digits));
    if (Math.abs(time - middle) <= (end - start) / 4) return time;
  }
  return middle;
}
