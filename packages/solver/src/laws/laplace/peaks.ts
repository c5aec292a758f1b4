// The narrow peaks of a density, which act as atoms until a series resolves them. A peak is judged by its own width,
// however light it is and whatever it stands on: claims that are mostly 0 or small ripple just as much.
import type { Atom } from "../distributions/law";

export interface Peak extends Atom {
  /** At half its height over its surroundings. */
  readonly width: number;
}

/** The tail at a size, and the least fall from there that is not noise. */
export interface Sample {
  readonly size: number;
  readonly tail: number;
  readonly noise: number;
}

/** A peak is narrow where its size is over this many widths, as in a gamma law of shape 14. */
const NARROW = 1.5;

/** The mean density between each two `edges`, and then 0. */
export interface Histogram {
  readonly edges: readonly Sample[];
  readonly densities: readonly number[];
}

/** The samples ascend in size. */
export function histogramOf(samples: readonly Sample[]): Histogram {
  const [edges, densities] = [[samples[0]], [] as number[]];
  for (const sample of samples) {
    const { size, tail, noise } = edges[densities.length];
    if (!(tail - sample.tail > noise && sample.size > size)) continue;
    densities.push((tail - sample.tail) / (sample.size - size));
    edges.push(sample);
  }
  densities.push(0);
  return { edges, densities };
}

/** The sum of the density's rises and falls, from 0 and back to it. */
export function variationOf({ densities }: Histogram): number {
  return densities.reduce((total, density, i) => total + Math.abs(density - (densities[i - 1] ?? 0)), 0);
}

export function narrowPeaks({ edges, densities }: Histogram): Peak[] {
  const peaks: Peak[] = [];
  for (let i = 1; i < densities.length - 1; i++) {
    const top = densities[i];
    if (!(top > densities[i - 1] && top >= densities[i + 1])) continue;
    const lowestToward = (way: number): number => {
      let lowest = top;
      for (let j = i; densities[j] <= top; j += way) lowest = Math.min(lowest, densities[j]);
      return lowest;
    };
    const height = top - Math.max(lowestToward(-1), lowestToward(1));
    let [first, last] = [i, i];
    while (densities[first - 1] > top - height / 2) first--;
    while (densities[last + 1] > top - height / 2) last++;
    const [from, to] = [edges[first].size, edges[last + 1].size];
    const [value, width] = [(from + to) / 2, to - from];
    if (value > NARROW * width && height * width > edges[first].noise)
      peaks.push({ value, mass: height * width, width });
  }
  return peaks;
}
