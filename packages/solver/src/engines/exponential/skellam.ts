/** Multiples of the masses of a difference of two Poisson variables. Both arrays start with the mass at 0. */
export interface SkellamMasses {
  /** At 0, 1, 2, ... */
  readonly above: Float64Array;
  /** At 0, -1, -2, ... */
  readonly below: Float64Array;
  /** What to divide by to get probabilities. */
  readonly total: number;
}

/** The masses of Poisson(plus) - Poisson(minus), each to full relative precision, as far as they matter. */
export function skellamMasses(plus: number, minus: number): SkellamMasses {
  // Past this, by Bernstein's inequality, less than e^-50 of either side's mass is left.
  const reach = 10 * Math.sqrt(plus + minus) + 40;
  // With this at 0, the largest mass cannot overflow while the smallest that matters is still a normal double.
  const atZero = Math.exp(-((Math.sqrt(plus) - Math.sqrt(minus)) ** 2) / 2);
  const above = oneSide(plus, minus, reach, atZero);
  const below = oneSide(minus, plus, reach, atZero);
  let total = -atZero;
  for (let j = 0; j < above.length; j++) total += above[j];
  for (let j = 0; j < below.length; j++) total += below[j];
  return { above, below, total };
}

/** From plus * p(j-1) = j * p(j) + minus * p(j+1), which is stable and has no subtraction when run downward. */
function oneSide(plus: number, minus: number, reach: number, atZero: number): Float64Array {
  const last = Math.ceil(Math.max(plus - minus, 0) + reach);
  const masses = new Float64Array(last + 1);
  let ratio = 0;
  for (let j = last; j >= 1; j--) masses[j] = ratio = plus / (j + minus * ratio);
  masses[0] = atZero;
  for (let j = 1; j <= last; j++) masses[j] *= masses[j - 1];
  return masses;
}
