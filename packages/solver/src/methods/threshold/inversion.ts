import { exp, expm1, inverse, minus, plus, scaled, times, type Complex } from "../../numerics/complex";
import { checkDeadline } from "../../numerics/deadline";
import { integrate, type Integral } from "../../numerics/quadrature";
import { geometricBreaks } from "../../numerics/series";
import { reducedConstant, type Modes } from "./modes";
import type { RuinValue, Route } from "./route";

/** Each power of the delay is under a quarter of the one before, so later ones are lost in rounding. */
const MOST_DELAYS = 30;
/** The integral takes a panel for every two radians that it turns, so this bounds the work. */
const MOST_RADIANS = 20_000;
/** As a share of the size of the integrand: some tens of roundings. */
const TOLERANCE = 1e-14;

/** Up the Bromwich line from `abscissa`, and then level, to the left or right, at `height`. */
interface Contour {
  readonly abscissa: number;
  readonly height: number;
}

/** Close to the right of the leading pole, so that the integrand is no larger than the answer. */
function contourFor({ threshold, below, above, decay }: Modes, capital: number): Contour {
  const abscissa = 1 / capital - (decay * capital > 2 ? decay : 0);
  const delayed = Math.abs(below - above) * Math.exp(-(1 + abscissa) * threshold);
  return { abscissa, height: Math.max(2 * Math.sqrt(delayed), 4 / capital) };
}

/** The factor that turns the transform of Y / Y(0) into that of ruin, less its constant over s. */
function ruinFactor({ start, firstRate, below, above }: Modes, s: Complex): Complex {
  return scaled(plus(scaled(inverse(s), -below * above), firstRate), start);
}

function upTheLine(modes: Modes, capital: number, { abscissa, height }: Contour, absolute: number): Integral {
  const { threshold, below, above, growth } = modes;
  const constant = reducedConstant(modes);
  const atGrowth = Math.exp(-(growth + 1) * threshold);
  function integrand(im: number): number {
    const s = { re: abscissa, im };
    const offset = plus(s, -growth);
    // The growing mode is divided out of the denominator before any rounding.
    const change =
      Math.abs(offset.re) * threshold < 1
        ? scaled(expm1(scaled(offset, -threshold)), atGrowth)
        : plus(exp(scaled(plus(s, 1), -threshold)), -atGrowth);
    const reduced = minus(plus(s, constant), scaled(times(change, inverse(offset)), below - above));
    return times(times(ruinFactor(modes, s), inverse(reduced)), exp(scaled(s, capital))).re;
  }
  const panels = Math.ceil((height * capital) / 2);
  const breaks = Array.from({ length: panels }, (_, i) => (height * i) / panels);
  return integrate(integrand, 0, height, { breaks, absolute, relative: 0 });
}

/**
 * Above the contour's height the transform is a geometric series in exp(-s a). The powers whose delay the capital
 * has passed die out to the left, and the others to the right. So the kinks at multiples of a cost nothing.
 */
function alongTheLevel(modes: Modes, capital: number, contour: Contour, absolute: number): Integral {
  const { threshold, below, above, growth } = modes;
  const { abscissa, height } = contour;
  const passed = Math.min(MOST_DELAYS, Math.floor(capital / threshold));
  const quadraticAt = (s: Complex): Complex => times(plus(s, -above), plus(s, 1 - below));
  const shiftAt = (s: Complex, delays: number, sign: number): Complex => {
    const sinceDelay = sign * Math.max(0, sign * (capital - delays * threshold));
    return exp(plus(scaled(s, sinceDelay), -delays * threshold));
  };
  const numeratorAt = (s: Complex): Complex => times(ruinFactor(modes, s), plus(s, -growth));

  function left(s: Complex): number {
    const reciprocal = inverse(quadraticAt(s));
    const ratio = scaled(reciprocal, below - above);
    let [term, sum] = [times(numeratorAt(s), reciprocal), 0];
    for (let j = 0; j <= passed; j++, term = times(term, ratio)) sum += times(term, shiftAt(s, j, 1)).im;
    return sum;
  }
  function right(s: Complex): number {
    const quadratic = quadraticAt(s);
    const ratio = scaled(inverse(quadratic), below - above);
    const delayed = scaled(exp(scaled(plus(s, 1), -threshold)), below - above);
    let term = times(shiftAt(s, passed + 1, -1), inverse(minus(quadratic, delayed)));
    for (let j = 0; j <= passed; j++) term = times(term, ratio);
    return times(numeratorAt(s), term).im;
  }
  const integrand = (x: number): number =>
    (passed < MOST_DELAYS ? right({ re: abscissa + x, im: height }) : 0) -
    left({ re: abscissa - x, im: height });
  // At a kink the integrand falls only as the cube of x.
  const end = 1e9 * (1 + height + below + above);
  const peaks = [above, below - 1].map((root) => Math.abs(root - abscissa));
  const breaks = [...geometricBreaks(1 / capital, end), ...peaks];
  return integrate(integrand, 0, end, { breaks, absolute, relative: 0 });
}

function invert(modes: Modes, capital: number): RuinValue {
  const { start, firstRate, below, above, decay, reducedSlope, reducedAtZero } = modes;
  const wholeTail = (below * above * start) / reducedAtZero;
  if (capital >= modes.asymptoticFrom) {
    const residue = (start * (firstRate + (below * above) / decay)) / reducedSlope;
    return { value: residue * Math.exp(-decay * capital), error: 0 };
  }
  // The initial value theorem: ruin falls no faster than exp(-u).
  if (capital < Number.EPSILON) return { value: firstRate * start + wholeTail, error: 0 };

  const contour = contourFor(modes, capital);
  const factor = start * (firstRate + (below * above) / Math.max(decay, 1 / capital));
  const size = (factor * Math.exp(contour.abscissa * capital)) / Math.min(1, reducedSlope);
  const rounding = 8 * Number.EPSILON * size * (1 + capital * (1 + contour.height));
  const absolute = TOLERANCE * size + rounding;
  const [line, level] = [upTheLine, alongTheLevel].map((part) => part(modes, capital, contour, absolute));
  return {
    value: (line.value + level.value) / Math.PI + (contour.abscissa > 0 ? wholeTail : 0),
    error: line.error + level.error + rounding,
  };
}

/** Inverts the paper's (2) and (3). Once the other poles no longer count, that is the residue at -R. */
export const inversion: Route = {
  errorKind: "estimate",
  refusal: (modes, capital) =>
    capital < modes.asymptoticFrom && contourFor(modes, capital).height * capital > MOST_RADIANS
      ? "One kind of wait is so short that the transform oscillates too fast to invert at this capital."
      : undefined,
  ruinAt: (modes, capitals, deadline) =>
    capitals.map((capital) => {
      checkDeadline(deadline);
      return invert(modes, capital);
    }),
};
