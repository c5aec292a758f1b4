import { isIndependent, sharedChanceOf, type Dependence } from "../../laws/dependence";
import { poissonMass } from "../../numerics/special";

// A sum of j claims with tail index α exceeds a large x about q(j) times as often as one claim. If each is the
// shared one with chance p, then q(j) = j (1 - p) + E Z^α, with Z binomial (j, p). Here j is random.

/** The p that gives a dependence its q, if there is one. Gaussian claims are independent far in the tail. */
export function tailSharedChance(dependence: Dependence | undefined): number | undefined {
  if (isIndependent(dependence)) return 0;
  return sharedChanceOf(dependence) ?? (dependence?.kind === "gaussian" ? 0 : undefined);
}

/** E q(J), from P(J = j) by j. */
export function tailFactor(counts: readonly number[], p: number, index: number): number {
  // Horner's rule on the generating function of J, at 1 - p + p z, gives that of Z.
  const shared = new Float64Array(counts.length);
  for (let j = counts.length - 1; j >= 0; j--) {
    for (let z = counts.length - 1 - j; z > 0; z--) shared[z] = (1 - p) * shared[z] + p * shared[z - 1];
    shared[0] = (1 - p) * shared[0] + counts[j];
  }
  return counts.reduce((sum, chance, j) => sum + (1 - p) * j * chance + powerTerm(shared[j], j, index), 0);
}

/** E q(J) for a Poisson J, when Z is Poisson too: (5.11) of Lefèvre and Loisel. */
export function poissonTailFactor(mean: number, p: number, index: number): number {
  const centre = p * mean;
  const spread = Math.sqrt(centre);
  // The terms are so smooth that a few in each standard deviation give the sum to rounding.
  const stride = Math.max(1, Math.floor(spread / 32));
  const first = Math.max(1, Math.floor(centre - 40 * spread));
  const terms = (80 * spread + 200) / stride;
  let moment = 0;
  for (let i = 0; i < terms; i++) {
    const z = first + i * stride;
    moment += stride * powerTerm(poissonMass(z, centre), z, index);
  }
  return (1 - p) * mean + moment;
}

function powerTerm(chance: number, count: number, index: number): number {
  return chance === 0 ? 0 : chance * count ** index;
}
