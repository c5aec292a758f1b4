import { compileFormula, type TimeFunction } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { MAX_PIECES, Budget } from "../laws/time/fault";
import { withoutConstant } from "../laws/time/formula";
import { incomeCuts } from "../laws/time/income-cuts";
import { lineOf } from "../laws/time/line";
import { proveNonDecreasing, type Rise, type RisingPiece } from "../laws/time/monotone";
import { valueOnDate } from "../laws/time/on-date";
import { memo } from "../numerics/memo";
import { memoIncome, PiecewiseIncome, steadyIncome, straight, type Stretch } from "./piecewise-income";

/** The income under `h` up to a finite horizon. Throws a `FaultError` where there is none. */
export function scheduledIncome(h: Expression, horizon: number): PiecewiseIncome {
  const line = lineOf(h);
  if (line && line.slope >= 0 && Number.isFinite(line.slope * horizon))
    return steadyIncome(line.slope, horizon);

  // Without its constant, every point of a sweep over the capital has the same key.
  return risingIncome(withoutConstant(h), horizon);
}

const risingIncome = memoIncome((h: Expression, horizon: number): PiecewiseIncome =>
  incomeFrom(h, proveNonDecreasing(h, horizon, new Budget())).cutAt(incomeCuts(h, horizon)),
);

function incomeFrom(h: Expression, { origin, pieces, afterLastJump }: Rise): PiecewiseIncome {
  const stretches: Stretch[] = [];
  let received = 0;
  for (const piece of pieces) {
    const from = piece.jumps ? Math.max(piece.from - origin, received) : received;
    received = piece.slope === 0 ? from : Math.max(piece.to - origin, from);
    stretches.push(stretchOf(piece, from, received, origin));
  }
  const total = afterLastJump === undefined ? received : afterLastJump - origin;
  const onJump = memo((date: number) => valueOnDate(h, date) - origin, { capacity: MAX_PIECES });
  return PiecewiseIncome.joining(stretches, total, onJump);
}

function stretchOf(piece: RisingPiece, from: number, to: number, origin: number): Stretch {
  const { start, end, slope } = piece;
  if (to === from) return straight({ start, end, from, to }, 0);
  if (slope !== undefined) return straight({ start, end, from, to }, slope);
  const valueAt = compileFormula(piece.formula);
  const curve: TimeFunction = origin === 0 ? valueAt : (time) => valueAt(time) - origin;
  return { start, end, from, to, shape: "curved", slope: 0, curve };
}
