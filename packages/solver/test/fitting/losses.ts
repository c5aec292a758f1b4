import { lawOf } from "../../src";
import { Random } from "../../src/numerics/random";

export const total = (values) => values.reduce((sum, value) => sum + value, 0);

export function draw(distribution, count: number, seed = 1) {
  const [law, random] = [lawOf(distribution), new Random(seed)];
  return Object.freeze(Array.from({ length: count }, () => law.sample(random)));
}

const SIZES = [
  1.31, 1.42, 1.57, 1.69, 1.77, 1.78, 1.97, 2.15, 2.29, 2.36, 2.41, 2.62, 2.85, 3.02, 3.08, 3.23, 3.54, 3.85,
  4.07, 4.15, 4.32, 4.75, 5.32, 5.91, 6.41, 6.78, 7.12, 7.68, 9.03, 13.53, 1.12, 1.2, 1.24, 1.55, 2.04, 2.2,
  2.7, 17.5, 26, 41,
];
const limitOf = (i: number) => [20, 6, 20][i % 3];

/** Under three thresholds and two limits: 35 of the 40 values reach their threshold, and 5 are censored. */
export const MIXED = {
  data: SIZES.map((size, i) => Math.min(size, limitOf(i))),
  above: SIZES.map((_, i) => [1, 1, 1.5, 2.5][i % 4]),
  censored: SIZES.map((size, i) => size >= limitOf(i)),
};

/** Each loss has a threshold of its own in the lower half of the law, and a limit in its top tenth. */
export function simulatedLosses(truth, count: number) {
  const [law, random] = [lawOf(truth), new Random(3)];
  const [data, above, censored] = [[] as number[], [] as number[], [] as boolean[]];
  while (data.length < count) {
    const [size, threshold] = [law.sample(random), law.quantile(0.05 + 0.45 * random.uniform())];
    if (size < threshold) continue;
    const limit = law.upperQuantile(0.1 * random.uniform());
    data.push(Math.min(size, limit));
    above.push(threshold);
    censored.push(size >= limit);
  }
  return { data: Object.freeze(data), above: Object.freeze(above), censored: Object.freeze(censored) };
}

export function logLikelihoodOf(distribution, { data, above, censored }) {
  const law = lawOf(distribution);
  return total(
    data.map((x, i) => Math.log((censored[i] ? law.survival(x) : law.density(x)) / law.survival(above[i]))),
  );
}
