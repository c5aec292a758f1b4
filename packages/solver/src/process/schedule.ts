import { Analyses } from "../laws/time/analyses";
import { compileFormula, type TimeFunction } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { Budget, orFault, type FaultError } from "../laws/time/fault";
import { withoutConstant } from "../laws/time/formula";
import { incomeCuts } from "../laws/time/income-cuts";
import { lineOf } from "../laws/time/line";
import { proveNonDecreasing, type Rise, type RisingPiece } from "../laws/time/monotone";
import { valueOnDate } from "../laws/time/on-date";
import { expressionKey } from "../laws/time/shape";
import { PiecewiseIncome, steadyIncome, type Stretch } from "./piecewise-income";

const schedules = new Analyses<PiecewiseIncome>((income) => income.weight);

/** The income under `h` up to a finite horizon, or why there is none. */
export function analyseSchedule(h: Expression, horizon: number): PiecewiseIncome | FaultError {
  return orFault(() => scheduledIncome(h, horizon));
}

/** Throws the `FaultError` that `analyseSchedule` returns. */
export function scheduledIncome(h: Expression, horizon: number): PiecewiseIncome {
  const line = lineOf(h);
  if (line && line.slope >= 0 && Number.isFinite(line.slope * horizon))
    return steadyIncome(line.slope, horizon);

  // Without its constant, every point of a sweep over the capital has the same key.
  const premium = withoutConstant(h);
  return schedules.get(`${horizon} ${expressionKey(premium)}`, () =>
    incomeFrom(premium, proveNonDecreasing(premium, horizon, new Budget())).cutAt(
      incomeCuts(premium, horizon),
    ),
  );
}

function incomeFrom(h: Expression, { origin, pieces, afterLastJump }: Rise): PiecewiseIncome {
  const stretches: Stretch[] = [];
  let received = 0;
  for (const piece of pieces) {
    const from = piece.jumps ? Math.max(piece.from - origin, received) : received;
    received = piece.slope === 0 ? from : Math.max(piece.to - origin, from);
    stretches.push(stretchOf(piece, from, received, origin));
  }
  const total = afterLastJump === undefined ? received : afterLastJump - origin;
  const onJumps = new Map<number, number>();
  return PiecewiseIncome.joining(stretches, total, (date) => {
    const amount = onJumps.get(date) ?? valueOnDate(h, date) - origin;
    onJumps.set(date, amount);
    return amount;
  });
}

function stretchOf(piece: RisingPiece, from: number, to: number, origin: number): Stretch {
  const { start, end, slope } = piece;
  if (to === from) return { start, end, from, to, shape: "flat", slope: 0, curve: undefined };
  if (slope !== undefined) return { start, end, from, to, shape: "linear", slope, curve: undefined };
  const valueAt = compileFormula(piece.formula);
  const curve: TimeFunction = origin === 0 ? valueAt : (time) => valueAt(time) - origin;
  return { start, end, from, to, shape: "curved", slope: 0, curve };
}
