import { evenGrid, findPeak } from "../../numerics/peak";
import type { Estimation } from "./estimator";
import { overBounds, type Observations } from "./observations";

/** Logarithms of the room over the largest value, in widths of the data: from rounding to one exact value in 1e8. */
const ROOMS = evenGrid(-30, 20, 1);

/** `min` is the least exact value. `max` is the largest value, unless censoring pushes it further. */
export function bestUniform(data: Observations): Estimation {
  const { sample, unit, least, most, records } = data;
  const top = records.used[records.used.length - 1];
  const ending = (max: number, score: number): Estimation => {
    const distribution = { kind: "uniform", min: sample[0], max } as const;
    return { distribution, conditional: distribution, score };
  };
  if (data.bounds.length === 0) return ending(top, -Math.log((top - sample[0]) / unit));

  const width = most - least;
  const score = (room: number): number =>
    overBounds(data, (size) => Math.log((Math.min(width, most - size) + room) / (width + room))) -
    Math.log(width + room);
  const peak = findPeak((x) => score(width * Math.exp(x)), ROOMS);
  if (!peak.edge) return ending(top + unit * width * Math.exp(peak.at), peak.value);
  return peak.edge === "low" && Number.isFinite(score(0))
    ? ending(top, score(0))
    : { drift: "`max` falls to the largest value, which is on its own threshold" };
}
