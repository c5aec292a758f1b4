import { expRemainder } from "../../numerics/remainders";
import { abscissaOf, EXPECTATION_ERROR, integratedMgf, mgfOf } from "./integrated-mgf";
import type { Law } from "./law";
import { logFromRemainder, type Approximation, type Mgf } from "./mgf";
import { partialExpectation } from "./partial-expectation";

const MEAN_ERROR = 1e-12;
const GOOD_ENOUGH = 1e-11;

/** The moment generating function of `window`, which keeps the share `mass` of `base`, all of it over `low`. */
export function windowMgf(window: Law, base: Law, low: number, mass: number): Mgf {
  const decay = base.tail.kind === "light" ? base.tail.rate : 0;
  const direct = integratedMgf(window, { decay, meanError: MEAN_ERROR });
  if (window.tail.kind !== "light") return direct;
  const whole = mgfOf(base);

  /** Near the abscissa, sizes whose probabilities underflow still count, and only the base knows them. */
  function bySubtraction(r: number): Approximation {
    const all = whole.remainder(r);
    if (all.value === Infinity) return all;
    const dropped = partialExpectation(base, (x) => expRemainder(r * x), -1, low);
    return { value: (all.value - dropped) / mass, error: (all.error + EXPECTATION_ERROR * dropped) / mass };
  }

  function better(r: number, first: Approximation, second: () => Approximation): Approximation {
    if (r <= 0 || first.error <= GOOD_ENOUGH * first.value) return first;
    const other = second();
    return other.error < first.error ? other : first;
  }

  const remainder = (r: number): Approximation =>
    r >= abscissaOf(base) ? bySubtraction(r) : better(r, direct.remainder(r), () => bySubtraction(r));
  return {
    ...direct,
    remainder,
    log: (r) => better(r, direct.log(r), () => logFromRemainder(r * window.mean, remainder(r))),
  };
}
