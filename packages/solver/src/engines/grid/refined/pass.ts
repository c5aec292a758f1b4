import type { ClaimMixture, MixturePart } from "../../../laws/claim-law";
import { TIE } from "../../../numerics/common-unit";
import { resample } from "../../../numerics/interpolation";
import type { GridValue } from "../../../numerics/refinement";
import { poissonRate } from "../../../process/claim-stream";
import type { Cell, RuinProblem } from "../../../process/ruin-problem";
import { Blend } from "../blend";
import { discretise, smoothAtoms } from "../discretise";
import { smoothKinks } from "../loose-kinks";
import { attainable } from "../refine";
import { advanceTogether } from "../spectral/advance";
import { profileAtHorizon, type Frame, type Profile } from "../spectral/frame";
import { returnsToZero, Run, type Leg } from "../spectral/run";
import { steppersOf } from "../steppers";
import type { Discretiser, Period, Stepper } from "../steppers/stepper";
import { bestTilt } from "../tilt";
import { gridOf, type Grid } from "./grid";
import type { Layout } from "./layout";
import { CapitalReader, stencilPoints } from "./read-out";
import { rampTimes, type Stretch } from "./stretches";

/** Without a tilt, claims whose expected number is under this share of the precision are left out. */
const NEGLIGIBLE = 0.01;

/** About what the shortest transform gives anyway. */
const COARSEST_PRECISION = 1e-8;

/** Up to this many steps cost less than setting up a pass, which is worth sharing even at twice the points. */
const [MOST_STEPS_IN_A_LEG, LEAST_SHARE_OF_POINTS] = [24, 0.45];

/** The profile at time 0 for each horizon. */
type Blends = ReadonlyMap<number, Blend>;

/** Goes back from the horizon to time 0 on one grid, and reads the cells off the result. */
export class Pass {
  readonly grid: Grid;
  private readonly readers: readonly CapitalReader[];
  /** The place of each cell's horizon among the grid's. */
  private readonly horizonPlaces: readonly number[];
  private readonly stepperFor: ReturnType<typeof steppersOf>;

  constructor(
    private readonly problem: RuinProblem,
    layout: Layout,
    private readonly cells: readonly Cell[],
    factor: number,
  ) {
    this.grid = gridOf(layout, cells, factor);
    const { stretches, points } = this.grid;
    const [first] = stretches;
    const length = points[0] - (first.kind === "ramp" ? first.parts : 0);
    const byCapital = new Map<number, CapitalReader>();
    this.readers = cells.map(({ capital }) => {
      const reader =
        byCapital.get(capital) ??
        new CapitalReader(capital + first.from, first.span, length, layout, problem.ruinWhen);
      byCapital.set(capital, reader);
      return reader;
    });
    const places = new Map([...this.grid.stopsByHorizon.keys()].map((horizon, place) => [horizon, place]));
    this.horizonPlaces = cells.map(({ horizon }) => places.get(horizon) as number);
    this.stepperFor = steppersOf(problem.process, stretches[stretches.length - 1].end);
  }

  /** Once for each law of the mixture. `noise` is the aim, as a share of the ceiling. The tilt suits the cell in `focus`. */
  run(mixture: ClaimMixture, noise: number, focus?: Cell): Blends {
    const { grid } = this;
    const { layout, stretches, points, stops } = grid;
    const atStops = new Map([0, ...stops].map((steps) => [steps, new Blend()]));
    const [first, last] = [stretches[0], stretches[stretches.length - 1]];
    const parts = mixture.parts(stretches.reduce((finest, { span }) => Math.min(finest, span), Infinity));
    const share = noise / (returnsToZero(layout.expectedClaims) * stretches.length * grid.noiseGain);
    const together = focus ? undefined : this.runTogether(parts, share);
    together?.forEach((profile, i) => atStops.get(stops[i])?.add(1, profile, 0));
    if (together)
      atStops.get(0)?.add(1, { ...together[0], values: new Float64Array(together[0].values.length) }, 0);
    for (const { weight, law } of together ? [] : parts) {
      // A light law may be noisy, as long as all of them together are not.
      const wanted = (share * (1 + 1 / (weight * parts.length))) / 2;
      const precision = attainable(wanted, COARSEST_PRECISION);
      const negligible = focus ? 0 : (NEGLIGIBLE * precision) / (1 + layout.expectedClaims);
      const stepper = this.stepperFor(law, discretiserOf(layout, negligible));
      const tilt = focus ? bestTilt(focus, stepper, last.span, points[points.length - 1], layout.income) : 0;
      const frame = { tilt, precision, deadline: this.problem.deadline };
      const profiles = profilesAtStart(stepper, grid, frame);
      if (stops[0] === 1)
        atStops.get(0)?.add(weight, profileAtHorizon(profiles[0][0].values.length, frame), tilt * first.span);
      profiles.forEach((states, i) => {
        const blend = atStops.get(stops[i]) as Blend;
        states.forEach((profile, state) =>
          blend.add(weight * stepper.initial[state], profile, tilt * first.span),
        );
      });
    }
    const blends = new Map<number, Blend>();
    for (const [horizon, reading] of grid.stopsByHorizon) {
      blends.set(
        horizon,
        Blend.of(reading.map(({ steps, weight }) => [weight, atStops.get(steps) as Blend])),
      );
    }
    return blends;
  }

  /** At constant rates, the laws of a mixture differ in nothing but their claims. */
  private runTogether(parts: readonly MixturePart[], share: number): Profile[] | undefined {
    const { layout, stretches, points, stops } = this.grid;
    const [{ kind, shape, start, end, span, parts: steps }] = stretches;
    const rate = poissonRate(this.problem.process);
    const isSteady = stretches.length === 1 && kind === "ramp" && shape === "linear" && !layout.claimsVary;
    if (parts.length === 1 || rate === undefined || !isSteady) return undefined;
    const precision = attainable(share, COARSEST_PRECISION);
    const tailOf = discretiserOf(layout, (NEGLIGIBLE * precision) / (1 + layout.expectedClaims));
    const run = Run.uniform(Float64Array.of(1), (rate * (end - start)) / steps, steps);
    const frame = { tilt: 0, precision, deadline: this.problem.deadline };
    return advanceTogether(parts, ({ law }) => tailOf(law, span, points[0]), points[0], run, frame, stops);
  }

  read(blends: Blends): GridValue[] {
    const inOrder = [...blends.values()];
    return this.cells.map((cell, i) => {
      const [blend, reader] = [inOrder[this.horizonPlaces[i]], this.readers[i]];
      const { value, noise, ceiling } = blend.read(cell, reader.valueIn(blend.values), reader.position);
      return { value, noise, ceiling, interpolationError: reader.interpolationErrorIn(blend.values) || 0 };
    });
  }

  /**
   * Writes the value of each cell after a run without a tilt to its place in `target`, and returns the noise of the
   * noisiest. Quicker than `read`.
   */
  readLevel(blends: Blends, target: Float64Array, places: readonly number[]): number {
    const { cells, readers, horizonPlaces } = this;
    const profiles = [...blends.values()].map((blend) => blend.values);
    for (let i = 0; i < cells.length; i++) {
      const ruin = readers[i].valueIn(profiles[horizonPlaces[i]]);
      target[places[i]] = cells[i].event === "ruin" ? ruin : 1 - ruin;
    }
    return Math.max(...[...blends.values()].map((blend) => blend.read(cells[0], 0, 0).noise));
  }
}

/** For each stop, a profile for each state. The frame's tilt is for each unit of money. */
function profilesAtStart(stepper: Stepper, grid: Grid, frame: Frame): Profile[][] {
  const { layout, stretches, points, stops } = grid;
  const last = stretches[stretches.length - 1];
  let profiles = [stepper.initial.map(() => profileAtHorizon(points[points.length - 1], frame))];
  for (let i = stretches.length - 1; i >= 0; i--) {
    const stretch = stretches[i];
    const { start, end, span, parts: steps } = stretch;
    const inSpans = frame.tilt === 0 ? frame : { ...frame, tilt: frame.tilt * span };
    const atEnd = profiles[0].map((profile) =>
      stretch === last ? profile : regrid(profile, stretches[i + 1], stretch, points[i], frame.tilt, layout),
    );
    if (stretch.kind === "flat") {
      const latest = i;
      while (i > 0 && stepper.stayLevelThrough && continuesLevel(stretches[i - 1], stretch)) i--;
      const together =
        i < latest && stepper.stayLevelThrough?.(atEnd, stretches.slice(i, latest + 1), inSpans);
      profiles = [together || stepper.stayLevel(atEnd, stretch, inSpans)];
      continue;
    }
    const legs =
      frame.tilt === 0 && stepper.climbThrough && !layout.claimsVary ? shortClimbsFrom(grid, i) : [];
    const climbed = legs.length > 1 && stepper.climbThrough?.(atEnd, legs, inSpans);
    if (climbed) {
      profiles = [climbed];
      i -= legs.length - 1;
      continue;
    }
    const times = stretch.shape === "curved" ? rampTimes(stretch, layout.income, steps) : undefined;
    profiles = stepper.climb(atEnd, { start, end, span, steps, times }, inSpans, i === 0 ? stops : [steps]);
  }
  return profiles;
}

/** The short straight ramps of one span that go back from a stretch, for as long as one transform's size suits them. */
function shortClimbsFrom({ layout, stretches, points }: Grid, latest: number): (Period & Leg)[] {
  const legs: (Period & Leg)[] = [];
  for (let i = latest; i >= 0; i--) {
    const { kind, shape, start, end, span, parts: steps, to } = stretches[i];
    const isShort = kind === "ramp" && shape === "linear" && steps <= MOST_STEPS_IN_A_LEG;
    const fits = points[i] <= points[latest] && points[i] >= LEAST_SHARE_OF_POINTS * points[latest];
    if (!isShort || !fits || span !== stretches[latest].span) break;
    const enter = (values: Float64Array): Float64Array =>
      resample(values, (stretches[i + 1].from - to) / span, 1, points[i], stencilPoints(layout));
    legs.push({ start, end, span, steps, enter: i < latest ? enter : undefined });
  }
  return legs;
}

function continuesLevel(earlier: Stretch, flat: Stretch): boolean {
  return (
    earlier.kind === "flat" &&
    earlier.span === flat.span &&
    Math.abs(earlier.to - flat.from) <= TIE * flat.from
  );
}

export function discretiserOf({ looseAtoms, looseKinks }: Layout, negligible: number): Discretiser {
  return (law, span, count) => {
    const plain = discretise(law, span, count, negligible);
    const tail = looseKinks ? smoothKinks(plain, law, span, count) : plain;
    return looseAtoms ? smoothAtoms(tail, law.atoms((count + 2) * span), span, count) : tail;
  };
}

/** From the start of `later` to the end of `earlier`: a jump of the income adds to the surplus. */
export function regrid(
  profile: Profile,
  later: Stretch,
  earlier: Stretch,
  points: number,
  tilt: number,
  layout: Layout,
): Profile {
  const jump = later.from - earlier.to;
  const offset = jump / later.span;
  const values = resample(profile.values, offset, earlier.span / later.span, points, stencilPoints(layout));
  const gain = Math.exp(-tilt * jump);
  return { values, noise: profile.noise * gain, ceiling: profile.ceiling * gain };
}
