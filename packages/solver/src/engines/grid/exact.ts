import type { Estimate } from "../../answers/answer";
import type { ClaimLaw, ClaimMixture } from "../../laws/claim-law";
import { byGroup } from "../../numerics/by-group";
import { asWholeNumber, TIE, wholeSpans } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { incomeOf } from "../../process/income";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { exactAttempt, failed, withTilts, type Attempt } from "./attempt";
import { barrierOf } from "./barrier";
import { Blend } from "./blend";
import { passOrReason } from "./limits";
import { profileAtHorizon, type ClaimTail, type Frame } from "./spectral/frame";
import { steppersOf } from "./steppers";
import type { Climb } from "./steppers/stepper";
import { bestTilt } from "./tilt";

/** A stretch of equal steps is worth a run of its own from this length. A chain pays dearly for each new step. */
const SHORTEST_UNIFORM_RUN = { poisson: 256, chain: 4 };

/** Claims that are whole multiples of `span`. */
export interface LatticeClaims {
  readonly span: number;
  readonly mixture: ClaimMixture;
  tail(law: ClaimLaw, count: number): ClaimTail;
}

/** Solves the problem with the given claims, to rounding: the surplus only matters when it passes a multiple. */
export function solveOnLattice(problem: RuinProblem, claims: LatticeClaims): Estimate[] {
  const longest = longestHorizon(problem);
  const isUnpaid = incomeOf(problem.process, longest).at(longest) === 0;
  // Without premium, it does not matter where between two points a capital lies.
  const placeOf = (cell: Cell): number =>
    isUnpaid ? Math.sign(offGrid(cell, claims.span)) / 2 : offGrid(cell, claims.span);
  const passOf = (cell: Cell): string => `${cell.horizon} ${placeOf(cell).toPrecision(13)}`;
  return byGroup(problem.cells, passOf, (group) =>
    withTilts(group, (cells, focus) => {
      const attempts = passOrReason(() => exactPass(problem, claims, cells, placeOf(cells[0]), focus));
      return typeof attempts === "string" ? failed(cells, attempts) : attempts;
    }),
  );
}

/** The share of a span by which the capital exceeds its whole spans. */
function offGrid({ capital }: Cell, span: number): number {
  return asWholeNumber(capital / span) === undefined ? (capital / span) % 1 : 0;
}

function exactPass(
  problem: RuinProblem,
  claims: LatticeClaims,
  cells: readonly Cell[],
  offGridShare: number,
  focus?: Cell,
): Attempt[] {
  checkDeadline(problem.deadline);
  const { span } = claims;
  const { horizon } = cells[0];
  const income = incomeOf(problem.process, horizon);
  const richest = cells.reduce((most, cell) => Math.max(most, wholeSpans(cell.capital, span)), 0);
  const remainder = offGridShare * span;
  const { atStart, times } = barrierOf(
    income,
    horizon,
    span,
    remainder,
    TIE * richest * span,
    problem.ruinWhen,
  );

  const count = Math.max(0, richest + atStart) + times.length;
  const blend = new Blend();
  const stepperFor = steppersOf(problem.process, horizon);
  for (const { weight, law } of claims.mixture.parts(span)) {
    const stepper = stepperFor(law, (part, _, length) => claims.tail(part, length));
    const tilt = focus ? span * bestTilt(focus, stepper, span, count, income) : 0;
    const frame: Frame = { tilt, precision: Number.EPSILON, deadline: problem.deadline };
    const shortest = SHORTEST_UNIFORM_RUN[stepper.initial.length > 1 ? "chain" : "poisson"];
    let profiles = stepper.initial.map(() => profileAtHorizon(count, frame));
    for (const climb of climbsBetween(times, span, shortest).reverse()) {
      [profiles] = stepper.climb(profiles, climb, frame, [climb.steps]);
    }
    profiles.forEach((profile, state) => blend.add(weight * stepper.initial[state], profile, tilt));
  }

  return cells.map((cell) => {
    const entry = wholeSpans(cell.capital, span) + atStart;
    return exactAttempt(problem, cell, blend.read(cell, blend.values[entry], entry), []);
  });
}

/** The steps between the times, with each long stretch of equal steps as a climb of its own. */
function climbsBetween(times: readonly number[], span: number, shortest: number): Climb[] {
  const steps = times.length - 1;
  const rounding = 16 * Number.EPSILON * times[steps];
  const climbs: Climb[] = [];
  const add = (from: number, to: number, isEven: boolean): void => {
    const period = { start: times[from], end: times[to], span, steps: to - from };
    if (to > from) climbs.push(isEven ? period : { ...period, times: times.slice(from, to + 1) });
  };
  let done = 0;
  for (let from = 0, to = 0; from < steps; from = to) {
    while (to < steps && Math.abs(times[to + 1] - times[to] - (times[from + 1] - times[from])) <= rounding)
      to++;
    if (to - from < shortest) continue;
    add(done, from, false);
    add(from, to, true);
    done = to;
  }
  add(done, steps, false);
  return climbs;
}
