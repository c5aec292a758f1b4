/**
 * The law of the number of long waits among n Poisson claims by a horizon, for n = 0, 1, 2, ... in turn.
 * `thresholds` is the horizon over the threshold.
 *
 * The usual formula alternates, and loses all its digits. Here nothing is subtracted. Cut each of the n + 1 gaps
 * into whole thresholds and a remainder. The total of the whole ones is a Markov chain in n (the recurrence of de Boor
 * and Cox for B-splines), and given that total, all ways to share it among the gaps are equally likely.
 */
export class LongWaits {
  claims = 0;
  /** The law of how many of the horizon's whole thresholds are lost to the remainders. */
  private readonly lost = [1];
  private readonly whole: number;

  constructor(private readonly thresholds: number) {
    this.whole = Math.floor(thresholds);
  }

  addClaim(): void {
    const { lost, whole, thresholds } = this;
    const n = ++this.claims;
    if (thresholds === Infinity || whole === 0) return;
    if (n <= whole) lost.push(0);
    for (let j = Math.min(n - 1, whole - 1); j >= 0; j--) {
      const [kept, remainders] = [(whole - j) / thresholds, thresholds - whole + j];
      lost[j + 1] += (lost[j] * kept * (n - remainders)) / n;
      lost[j] *= remainders / thresholds + (kept * remainders) / n;
    }
  }

  /** P(m long waits), by m. */
  law(): Float64Array {
    const { claims, whole } = this;
    const law = new Float64Array(Math.min(claims, whole) + 1);
    if (whole === Infinity) return law.fill(1, claims);
    const terms = new Float64Array(law.length);
    this.lost.forEach((chance, j) => {
      if (chance > UNDERFLOW) addHypergeometric(law, chance, claims, whole - j, terms);
    });
    return law;
  }
}

/** Arithmetic on smaller numbers is slow, and has few digits. */
export const UNDERFLOW = 1e-300;

/** Adds `chance` times the law in proportion to C(n, m) C(total, m), from its mode outward. */
function addHypergeometric(
  law: Float64Array,
  chance: number,
  n: number,
  total: number,
  terms: Float64Array,
): void {
  const most = Math.min(n, total);
  const mode = Math.min(most, Math.floor((n + 1) * ((total + 1) / (n + total + 2))));
  let [low, high, sum] = [mode, mode, 1];
  terms[mode] = 1;
  for (; high < most && chance * terms[high] > UNDERFLOW; high++)
    sum += terms[high + 1] = terms[high] * (((n - high) * (total - high)) / ((high + 1) * (high + 1)));
  for (; low > 0 && chance * terms[low] > UNDERFLOW; low--)
    sum += terms[low - 1] = terms[low] * ((low * low) / ((n - low + 1) * (total - low + 1)));
  const scale = chance / sum;
  for (let m = low; m <= high; m++) law[m] += scale * terms[m];
}
