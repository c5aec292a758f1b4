// Draws a claim whose law varies in time. Building a scaled, layered or reinsured law takes as long as a thousand draws.
// Each of those maps a loss by a function that never falls, so the loss is drawn, at any rank, and then mapped.
import { lawOf, type Law } from "../../laws/distributions";
import { cededAmount, insideLayer, retainedAmount, type ClaimTerms } from "../../laws/retained/treaty";
import { courseOf, edgeAt } from "../../laws/time/course";
import { compileFormula } from "../../laws/time/evaluate";
import type { Expression } from "../../laws/time/expression";
import { valueOnDate } from "../../laws/time/on-date";
import type { PlainClaims } from "../../model/claims";
import { lawByTime } from "../../process/claim-periods";
import { steadyClaims } from "../../process/claim-stream";

type ByTime = (time: number) => number;

/** `drawFrom` gives a loss of a law. `onDates` is as for `lawByTime`. */
export function varyingDraw(
  claims: PlainClaims,
  horizon: number,
  onDates: boolean,
  drawFrom: (law: Law) => number,
): ByTime {
  const steady = steadyClaims({ claims });
  if (steady) {
    const law = lawOf(steady);
    return () => drawFrom(law);
  }
  const lossOf = (inner: PlainClaims): ByTime => varyingDraw(inner, horizon, onDates, drawFrom);
  const valueOf = (expression: Expression): ByTime => valueByTime(expression, horizon, onDates);
  if (claims.kind === "part") {
    const [gross, treaty] = [lossOf(claims.gross), claims.treaty as ClaimTerms];
    const amountOf = claims.side === "retained" ? retainedAmount : cededAmount;
    return (time) => amountOf(treaty, gross(time));
  }
  if (claims.kind === "scaled") {
    const [loss, factor] = [lossOf(claims.distribution), valueOf(claims.factor)];
    return (time) => {
      const size = loss(time);
      // A loss above 0 stays so, even where the product underflows.
      return size && Math.max(size * factor(time), Number.MIN_VALUE);
    };
  }
  if (claims.kind === "layer" && !claims.franchise) {
    const loss = lossOf(claims.distribution);
    const [deductible, limit] = [claims.deductible ?? 0, claims.limit ?? Infinity].map(valueOf);
    return (time) => insideLayer(loss(time), deductible(time), limit(time));
  }
  const lawAt = lawByTime({ claims }, horizon, onDates);
  return (time) => drawFrom(lawAt(time));
}

function valueByTime(expression: Expression, horizon: number, onDates: boolean): ByTime {
  if (typeof expression === "number") return () => expression;
  const [at, legs] = [compileFormula(expression), courseOf(expression, horizon)];
  return (time) => {
    const date = onDates ? edgeAt(legs, time) : undefined;
    return date === undefined ? at(Math.min(time, horizon)) : valueOnDate(expression, date);
  };
}
