// The expected penalty at ruin on one grid, back from the horizon. Each step adds what the claims that ruin in it cost:
// the stop loss at the surplus for the deficit, and for the time, the chance of a larger claim times the time.
import type { Measure } from "../../answers/mean";
import type { ClaimLaw } from "../../laws/claim-law";
import type { TimeFunction } from "../../laws/time/evaluate";
import { TIE } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import type { GridValue } from "../../numerics/refinement";
import { gammaP } from "../../numerics/special";
import { poissonRate } from "../../process/claim-stream";
import type { RuinProblem } from "../../process/ruin-problem";
import { unweighted } from "./blend";
import { discretise, smoothAtoms } from "./discretise";
import { smoothKinks } from "./loose-kinks";
import type { Grid } from "./refined/grid";
import type { Layout } from "./refined/layout";
import { regrid } from "./refined/pass";
import { CapitalReader } from "./refined/read-out";
import { rampTimes } from "./refined/stretches";
import { Contour, contourNoise } from "./spectral/contour";
import { largestWeighted, tiltedExcess, type Frame, type Profile } from "./spectral/frame";
import { returnsToZero } from "./spectral/run";
import { poissonStepper } from "./steppers/poisson";
import { lawDuring, remembering } from "./steppers/stepper";
import { bestTilt } from "./tilt";

/** Independent claims, with what the deficit needs to know of them beyond the grid. */
export interface PenaltyClaims {
  readonly law: ClaimLaw;
  /** Of the law, or of one of its laws over time. */
  stopLoss(during: ClaimLaw, x: number): number;
}

/** Room for smoothed atoms to spread into, so that the mean claim is kept. */
export const SPILL = 4;

interface OnGrid {
  readonly tail: Float64Array;
  /** The stop loss at each point, and at one more. */
  readonly stopLosses: Float64Array;
  readonly chanceOfLoss: number;
}

/** Steps back in time. */
interface Run {
  /** The expected claims of each. */
  readonly loads: Float64Array;
  /** Where the penalty is the time of ruin: the times at their edges, the latest first. */
  readonly times?: Float64Array;
}

/** E[measure; ruin] for the problem's one cell. The arrivals are Poisson. */
export function penaltyOnGrid(
  { process, cells: [cell], ruinWhen, deadline }: RuinProblem,
  { layout, stretches, points }: Grid,
  countBy: TimeFunction,
  claims: PenaltyClaims,
  measure: Measure,
  precision: number,
): GridValue {
  const tailOf = remembering((law, span, count) => {
    const tail = new Float64Array(count);
    const plain = discretise(law, span, count);
    tail.set(layout.looseKinks ? smoothKinks(plain, law, span, count) : plain);
    return layout.looseAtoms ? smoothAtoms(tail, law.atoms((count - 2) * span), span, count) : tail;
  });
  const onGrid = (law: ClaimLaw, span: number, count: number): OnGrid => {
    const tail = tailOf(law, span, count + SPILL);
    const stopLosses = new Float64Array(tail.length + 1);
    if (measure === "deficit") stopLosses[tail.length] = claims.stopLoss(law, tail.length * span);
    for (let j = tail.length - 1; j >= 0; j--) stopLosses[j] = stopLosses[j + 1] + span * tail[j];
    return { tail: tail.subarray(0, count), stopLosses, chanceOfLoss: law.survival(0) };
  };

  const last = stretches.length - 1;
  const stepper = poissonStepper(claims.law, countBy, false, tailOf);
  const tilt = bestTilt(cell, stepper, stretches[last].span, points[last] + SPILL, layout.income);
  let profile: Profile = { values: new Float64Array(points[last]), noise: 0, ceiling: 0 };
  let known: { law: ClaimLaw; span: number; sizes: OnGrid } | undefined;
  for (let i = last; i >= 0; i--) {
    const [stretch, later] = [stretches[i], stretches[i + 1]];
    const { start, end, span, parts } = stretch;
    if (i < last) profile = regrid(profile, later, stretch, points[i], tilt, layout);
    const law = lawDuring(claims.law, stretch);
    if (known?.law !== law || known.span !== span || known.sizes.tail.length < points[i])
      known = { law, span, sizes: onGrid(law, span, points[i]) };
    const frame = { tilt: tilt * span, precision, deadline };
    const load = Math.max(0, countBy(end) - countBy(start));
    const runOf = (loads: Float64Array, timeAt: (stepsBack: number) => number): Run => ({
      loads,
      times: measure === "time" ? new Float64Array(loads.length + 1).map((_, k) => timeAt(k)) : undefined,
    });
    if (stretch.kind === "flat") {
      profile = stayLevel(
        profile,
        known.sizes,
        runOf(Float64Array.of(load), (k) => (k ? start : end)),
        frame,
      );
    } else if (endsBetweenSteps(layout, cell.horizon)) {
      const steps = (parts * cell.horizon) / end;
      const [whole, stepLoad] = [Math.floor(steps), load / parts];
      const timeAt = (k: number): number => (end * (whole - k)) / parts;
      const lastPart = runOf(Float64Array.of((steps - whole) * stepLoad), (k) =>
        k ? timeAt(0) : cell.horizon,
      );
      profile = { ...profile, values: profile.values.subarray(0, points[i] - parts + whole + 1) };
      profile = climb(profile, known.sizes, lastPart, frame, steps - whole);
      profile = climb(profile, known.sizes, runOf(new Float64Array(whole).fill(stepLoad), timeAt), frame);
    } else {
      const isEven = stretch.shape !== "curved" && poissonRate(process) !== undefined;
      const times = isEven ? undefined : rampTimes(stretch, layout.income, parts).reverse();
      const counts = times?.map(countBy);
      const loads = new Float64Array(parts).map((_, k) =>
        counts ? Math.max(0, counts[k] - counts[k + 1]) : load / parts,
      );
      profile = climb(
        profile,
        known.sizes,
        runOf(loads, (k) => times?.[k] ?? end - ((end - start) * k) / parts),
        frame,
      );
    }
  }

  const [{ from, span }] = stretches;
  const reader = new CapitalReader(cell.capital + from, span, profile.values.length, layout, ruinWhen);
  const logWeight = tilt * (cell.capital + from);
  return {
    value: reader.valueIn(profile.values),
    interpolationError: reader.interpolationErrorIn(profile.values) || 0,
    noise: unweighted(profile.noise, logWeight),
    ceiling: unweighted(profile.ceiling, logWeight),
  };
}

/** Whether the layout is one steady ramp that fits the claims, and runs on past the horizon. */
export function endsBetweenSteps({ stretches }: Layout, horizon: number): boolean {
  return stretches[stretches.length - 1].end > horizon * (1 + TIE);
}

/** In a step that rises by a `share` of a span, the surplus is on average half of that over its grid point. */
function climb(
  profile: Profile,
  { tail, stopLosses }: OnGrid,
  run: Run,
  frame: Frame,
  share: number = 1,
): Profile {
  if (run.times) return stepBack(profile, tail, tail.subarray(0, profile.values.length), run, frame, true);
  const source = profile.values.map(
    (_, j) => stopLosses[j] - (share / 2) * (stopLosses[j] - stopLosses[j + 1]),
  );
  return stepBack(profile, tail, source, run, frame, true);
}

/** The grid stands for a continuous law, so half of what lands on surplus 0 is already ruined. */
function stayLevel(
  profile: Profile,
  { tail, stopLosses, chanceOfLoss }: OnGrid,
  run: Run,
  frame: Frame,
): Profile {
  const [
    values,
    {
      loads: [load],
      times,
    },
  ] = [profile.values.slice(), run];
  const source = times
    ? values.map((_, j) => (tail[j] + (j && tail[j - 1])) / 2)
    : stopLosses.slice(0, values.length);
  values[0] /= 2;
  if (!times) source[0] /= 2;
  const earlier = stepBack({ ...profile, values }, tail, source, run, frame, false);
  const losses = load * chanceOfLoss;
  const struck = -Math.expm1(-losses);
  // From a surplus of 0, the first loss is ruin.
  const penalty = times
    ? struck * times[1] + ((times[0] - times[1]) * gammaP(2, losses)) / losses
    : (struck * stopLosses[0]) / chanceOfLoss;
  earlier.values[0] = (1 - struck) * profile.values[0] + (struck && penalty);
  return earlier;
}

type Complex = readonly [re: number, im: number];

/** Under this, the series of `lateShare` has its digits in three terms, and over it the formula loses only four. */
const SMALL_EXPONENT = 1e-4;

/** The integral of s exp(s z) over s from 0 to 1, from z, exp(z) and the integral of exp(s z). */
function lateShare(z: Complex, grown: Complex, whole: Complex): Complex {
  const norm = z[0] * z[0] + z[1] * z[1];
  if (norm < SMALL_EXPONENT ** 2)
    return [1 / 2 + z[0] / 3 + (z[0] ** 2 - z[1] ** 2) / 8, z[1] / 3 + (z[0] * z[1]) / 4];
  const [re, im] = [grown[0] - whole[0], grown[1] - whole[1]];
  return [(re * z[0] + im * z[1]) / norm, (im * z[0] - re * z[1]) / norm];
}

/**
 * With G the generating function of a claim and F that of a step's total, a step takes the spectrum V to
 * F V + S (F - 1) / (G - 1), where S is that of the source. If the surplus `rises`, V first drops its entry at 0.
 * A step that rises is short, and its ruins count at its middle. A level one may be long, and each counts at its own time.
 */
function stepBack(
  profile: Profile,
  wholeTail: Float64Array,
  source: Float64Array,
  { loads, times }: Run,
  frame: Frame,
  rises: boolean,
): Profile {
  const count = profile.values.length;
  const tail = wholeTail.subarray(0, count);
  const expected = loads.reduce((sum, load) => sum + load, 0);
  const returns = returnsToZero(expected);
  const work = (loads.length + expected) / returns;
  const precision = Math.max(Number.EPSILON, frame.precision / returns);
  const contour = new Contour(count, work, { ...frame, precision });
  const [exponent, sources] = [contour.claimExponent(tail), contour.transform(source)];
  const spectrum = contour.transform(profile.values);
  const [factors, terms] = [new Float64Array(spectrum.length), new Float64Array(spectrum.length)];
  const { versines, sines } = contour.fft;
  const inverseRadius = Math.exp(-contour.logRadius);

  const prepare = (load: number): void => {
    for (let i = 0; i < spectrum.length; i += 2) {
      const [x, y] = [load * exponent[i], load * exponent[i + 1]];
      const [grown, sine, cosine] = [Math.expm1(x), Math.sin(y / 2), Math.cos(y / 2)];
      const re = grown - 2 * (1 + grown) * sine * sine;
      const im = 2 * (1 + grown) * sine * cosine;
      const norm = x * x + y * y;
      let a = norm > 1e-200 ? (re * x + im * y) / norm : 1;
      let b = norm > 1e-200 ? (im * x - re * y) / norm : 0;
      if (times && !rises) {
        const late = lateShare([x, y], [1 + re, im], [a, b]);
        a = times[1] * a + (times[0] - times[1]) * late[0];
        b = times[1] * b + (times[0] - times[1]) * late[1];
      }
      terms[i] = load * (a * sources[i] - b * sources[i + 1]);
      terms[i + 1] = load * (a * sources[i + 1] + b * sources[i]);
      const c = rises ? inverseRadius * (1 - versines[i >> 1]) : 1;
      const d = rises ? inverseRadius * sines[i >> 1] : 0;
      factors[i] = (1 + re) * c - im * d;
      factors[i + 1] = (1 + re) * d + im * c;
    }
  };

  const excess = tiltedExcess(tail, frame.tilt);
  const largestSource = largestWeighted(source, frame.tilt) * (times?.[0] ?? 1);
  let [largest, noise] = [largestWeighted(profile.values, frame.tilt), profile.noise];
  let atZero = rises ? profile.values[0] : 0;
  let peak = largest;
  loads.forEach((load, k) => {
    checkDeadline(frame.deadline);
    if (load !== loads[k - 1]) prepare(load);
    const weight = times && rises ? (times[k] + times[k + 1]) / 2 : 1;
    let sum = 0;
    for (let i = 0; i < spectrum.length; i += 2) {
      const re = spectrum[i] - atZero;
      const im = spectrum[i + 1];
      sum += spectrum[i] = factors[i] * re - factors[i + 1] * im + weight * terms[i];
      spectrum[i + 1] = factors[i] * im + factors[i + 1] * re + weight * terms[i + 1];
    }
    atZero = sum / contour.frequencies;
    const growth = Math.exp(load * excess - (rises ? frame.tilt : 0));
    noise *= growth;
    largest = growth * largest + load * Math.exp(load * excess) * largestSource;
    peak = Math.max(peak, largest);
  });
  return {
    values: contour.invert(spectrum, rises ? count - loads.length : count),
    noise: noise + contourNoise(count, work, precision) * returns * peak,
    ceiling: peak,
  };
}
