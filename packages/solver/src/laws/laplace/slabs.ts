// How fast a density makes the characteristic function fall, for good. Cut level by level, a density is a mixture of
// uniform laws, and that of a uniform one of length l is at most sin(w l / 2) / (w l / 2) in size at the frequency w.
import type { Sample } from "./peaks";

/** A uniform part of a density. */
export interface Slab {
  readonly mass: number;
  readonly length: number;
}

/** The samples ascend in size. */
export function slabsOf(samples: readonly Sample[]): Slab[] {
  const slabs: Slab[] = [];
  const open = [{ from: 0, level: 0 }];
  samples.forEach(({ size, tail, noise }, i) => {
    const next = samples[i + 1];
    if (next && !(next.size > size)) return;
    const level = next ? Math.max(0, tail - next.tail - noise) / (next.size - size) : 0;
    let from = size;
    while (open[open.length - 1].level > level) {
      const top = open.pop() as (typeof open)[number];
      const height = top.level - Math.max(level, open[open.length - 1].level);
      slabs.push({ mass: height * (size - (from = top.from)), length: size - from });
    }
    if (level > open[open.length - 1].level) open.push({ from, level });
  });
  return slabs;
}

/** Up to this, sin(y) / y falls. Its value there, 0.37, is over all its later swings. */
const FIRST_FALL = 2.2;

/** The size of the characteristic function is at least this far under 1, at the frequency and at all higher ones. */
export function leastDamping(slabs: readonly Slab[], frequency: number): number {
  let total = 0;
  for (const { mass, length } of slabs) {
    const y = (frequency * length) / 2;
    const damping =
      y < 0.01 ? (y * y) / 6.001 : 1 - (y < FIRST_FALL ? Math.sin(y) / y : Math.min(0.37, 1 / y));
    total += mass * damping;
  }
  return total;
}
