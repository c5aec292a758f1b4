/** A value on a grid whose span is `step`. */
export interface Level {
  readonly step: number;
  readonly value: number;
}

/**
 * The value at step 0 of `limit + c1 step^p1 + c2 step^p2 + ...` through the levels, with as many of the powers as
 * they determine (Richardson's extrapolation, by the E-algorithm of Brezinski, 1980).
 */
export function extrapolate(levels: readonly Level[], powers: readonly number[]): number {
  const used = levels.slice(-1 - powers.length);
  const finest = used[used.length - 1].step;
  const terms = powers.slice(0, used.length - 1);
  const rows = used.map(({ step, value }) => [...terms.map((power) => (step / finest) ** power), value]);
  for (let term = 0; term < terms.length; term++) {
    for (let i = rows.length - 1; i > term; i--) {
      const [fine, coarse] = [rows[i], rows[i - 1]];
      const weight = fine[term] / (coarse[term] - fine[term]);
      for (let k = term + 1; k < fine.length; k++) fine[k] += weight * (fine[k] - coarse[k]);
    }
  }
  return rows[rows.length - 1][terms.length];
}

/**
 * The factor by which extrapolation may magnify noise. Removing a power p from grids in the ratio q = sqrt(2) costs
 * (q^p + 1) / (q^p - 1). An erratic error loses the powers 2 and 4 at the ratio 2, which costs as 4 and 8 do here.
 */
export function noiseGain(powers: readonly number[] = [4, 8]): number {
  return powers.reduce((gain, power) => gain / Math.tanh((power * Math.LN2) / 4), 1);
}

/** As many as the first five grids determine. */
const MOST_POWERS = 4;
/** Of two powers this close, removing the first all but removes the second, and removing both would only add noise. */
const CLOSEST_POWERS = 0.1;

/**
 * The lowest powers of the span in the error of a rule of second order: the `regular` ones, and those that come from a
 * function that starts like x^a, for each a in `originPowers`.
 */
export function errorPowers(regular: readonly number[], originPowers: readonly number[]): number[] {
  const all = [...regular, ...originPowers.flatMap((a) => [2 + a, 2 + 2 * a, 3 + a])].sort((a, b) => a - b);
  const powers: number[] = [];
  for (const power of all) if (power > (powers.at(-1) ?? 0) + CLOSEST_POWERS) powers.push(power);
  return powers.slice(0, MOST_POWERS);
}
