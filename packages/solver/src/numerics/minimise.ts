// The least value of a function of one number on an interval, by Brent's method (1973). It steps to the lowest point
// of the parabola through the three best points so far, and takes a golden section where such steps stop shrinking.
// The function need not be smooth or finite. Of several valleys it finds any one: `findPeak` searches a grid first.

export interface Point {
  readonly at: number;
  readonly value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * The lowest point found, which is within twice `tolerance` of the bottom of its valley. `start` is the best point
 * known so far. Without a finite one, the function is taken to be finite toward `low`, if anywhere.
 */
export function minimise(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
  start?: Point,
): Point {
  let best = start ?? { at: low, value: Infinity };
  for (let end = high; !(best.value < Infinity) && end - low > tolerance; end = best.at) {
    high = end;
    const at = low + GOLDEN * (high - low);
    if (!(at < high)) break;
    best = { at, value: f(at) };
  }
  let [second, third] = [best, best];
  let [step, stepBefore] = [0, 0];
  for (;;) {
    const least = tolerance + 4 * Number.EPSILON * Math.abs(best.at);
    const wider = best.at < (low + high) / 2 ? high - best.at : low - best.at;
    if (!(Math.abs(wider) > 2 * least)) return best;
    const r = (best.at - second.at) * (best.value - third.value);
    const q = (best.at - third.at) * (best.value - second.value);
    const guess = ((best.at - third.at) * q - (best.at - second.at) * r) / (2 * (r - q));
    const room = Math.min(best.at + guess - low, high - best.at - guess);
    if (Math.abs(stepBefore) > least && Math.abs(guess) < Math.abs(stepBefore) / 2 && room > 0) {
      [stepBefore, step] = [step, room < 2 * least ? Math.sign(wider) * least : guess];
    } else [stepBefore, step] = [wider, GOLDEN * wider];

    const at = best.at + (Math.abs(step) >= least ? step : Math.sign(step || wider) * least);
    const next = { at, value: f(at) };
    if (next.value < best.value) {
      [low, high] = at < best.at ? [low, best.at] : [best.at, high];
      [best, second, third] = [next, best, second];
    } else {
      [low, high] = at < best.at ? [at, high] : [low, at];
      if (next.value <= second.value || second === best) [second, third] = [next, second];
      else if (next.value <= third.value || third === best || third === second) third = next;
    }
  }
}

/** The same for the highest point. */
export function maximise(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
  start: Point,
): Point {
  const { at, value } = minimise((x) => -f(x), low, high, tolerance, { at: start.at, value: -start.value });
  return { at, value: -value };
}
