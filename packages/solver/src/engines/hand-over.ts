// While another method could follow, an engine is on trial: its `deadline` leaves that method some time. It hands over as
// soon as it can tell that it will not make that deadline, and goes on until the `overtime` once a simulation could do no
// better. Forecasts are the most hopeful that the work so far allows. So an engine gives up only where it would have run
// out of time anyway, and the speed of the machine has no more say in the digits than the time limit gives it.
import { allowedHalfWidth, type Accuracy } from "../answers/accuracy";
import { OutOfTime, TOO_SLOW } from "../numerics/deadline";
import type { RuinProblem } from "../process/ruin-problem";

/** No simulation gets its error much under this share of the value in the time that people wait. */
const BEYOND_SIMULATION = 1e-4;

/** Under this share of the time left, or so many milliseconds, the work so far may be mostly compiling or a pause. */
const [LEAST_SAMPLE, WARM_UP] = [0.05, 300];

/** A probability with no larger error than this is not worth simulating. */
export function simulatedError(accuracy: Accuracy, value: number): number {
  return Math.max(allowedHalfWidth(accuracy, value), BEYOND_SIMULATION * value);
}

/** Whether work that has `spent` so many milliseconds, and needs at least so many more, should hand over now. */
export function wouldOverrun({ deadline, overtime }: RuinProblem, spent: number, needed: number): boolean {
  if (overtime === undefined) return false;
  const left = deadline - Date.now();
  return spent > Math.max(LEAST_SAMPLE * left, WARM_UP) && needed > left;
}

export function checkPace(problem: RuinProblem, spent: number, needed: number): void {
  if (wouldOverrun(problem, spent, needed)) throw new OutOfTime(TOO_SLOW);
}
