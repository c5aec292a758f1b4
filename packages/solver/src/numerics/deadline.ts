/** Unwinds a computation that has run past its deadline. */
export class OutOfTime extends Error {}

export function checkDeadline(deadline: number): void {
  if (Date.now() > deadline) throw new OutOfTime();
}

/** When a share of the time that is left will have gone. */
export function afterShare(share: number, deadline: number): number {
  return Date.now() + share * (deadline - Date.now());
}

/** The result of `compute`, or undefined if it ran out of time. */
export function unlessOutOfTime<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

export const OUT_OF_TIME = "The time limit was reached first. Raise time_limit, or ask for less accuracy.";

export const TOO_SLOW =
  "The accuracy would take longer than the time limit. Raise time_limit, or ask for less accuracy.";
